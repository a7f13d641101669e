"""`roughfit demo`."""

from importlib.resources import as_file, files
from pathlib import Path

from roughfit.cli.console import Output, say
from roughfit.cli.fit import fit


def demo(output: Output = Path("roughfit-demo")) -> None:
    """Simulate a coupon and fit it, to see what roughfit does.

    Needs no files. The simulated lines and their coupon.toml are kept beside the report.
    """
    from roughfit.design.stated import StatedMaterials
    from roughfit.inputs.coupon.reader import read_coupon
    from roughfit.models.basics import INCH
    from roughfit.workflows.simulate import write_simulated_coupon

    with as_file(files("roughfit") / "examples" / "demo.toml") as path:
        stackup = read_coupon(path)
    write_simulated_coupon(stackup, (2 * INCH, 8 * INCH), output)
    truth = ", ".join(f"{name} = {value:g}" for name, value in StatedMaterials(stackup).parameters.items())
    say(f"Simulated 2 and 8 in of stripline with {truth}.")
    say(f"Running: roughfit fit {output / 'coupon.toml'} -o {output}\n")
    fit([output / "coupon.toml"], output)
