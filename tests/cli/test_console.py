import io
import sys

from roughfit.cli.console import say, spell_out_missing_signs


def test_a_western_console_gets_words_for_the_signs_that_it_lacks(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\n")
    monkeypatch.setattr(sys, "stdout", console)
    spell_out_missing_signs()
    say("50 Ω ± 2 µm, 1→2, Dvořák 线")
    assert console.buffer.getvalue().decode("cp1252") == "50 ohm ± 2 µm, 1->2, Dvorák ?\n"


def test_a_coupon_file_may_have_any_name(run, coupon_file):
    renamed = coupon_file.rename(coupon_file.with_name("board.stackup"))
    assert run("check", renamed).status == 0
    assert "coupon files alone" in run("fit", renamed, "--length", "2in").err
    renamed.write_text("[[line]]\nfiel = 1")
    assert "unknown key 'fiel'" in run("fit", renamed).err
