"""S-parameters written out as instruments write them, with no help from roughfit."""

from itertools import product

import numpy as np

KEYSIGHT_MODES, BY_MODE = ("d1", "c1", "d2", "c2"), ("d1", "d2", "c1", "c2")


def parts(values, form):
    size = 20 * np.log10(np.abs(values)) if form == "DB" else np.abs(values)
    return (values.real, values.imag) if form == "RI" else (size, np.degrees(np.angle(values)))


def single_ended(network):
    """Each term by name, row by row."""
    return {f"S{i + 1}{j + 1}": network.s[:, i, j] for i, j in product(range(network.nports), repeat=2)}


def mixed_mode(network, order=BY_MODE):
    """The same for a pair whose legs run 1-2 and 3-4, converted by scikit-rf."""
    mixed = network.subnetwork([0, 2, 1, 3])
    mixed.se2gmm(p=2)
    return {
        f"S{a[0]}{b[0]}{a[1]}{b[1]}": mixed.s[:, BY_MODE.index(a), BY_MODE.index(b)]
        for a, b in product(order, repeat=2)
    }


def table(f, terms, form, separator):
    columns = np.array([f, *(part for values in terms.values() for part in parts(values, form))]).T
    return [separator.join(f"{x:.12g}" for x in row) for row in columns]


def touchstone(f, terms, form="RI", header=""):
    if len(terms) == 4:
        names = list(terms)
        terms = {names[k]: terms[names[k]] for k in (0, 2, 1, 3)}
    rows = [row.split() for row in table(f, terms, form, " ")]
    lines = [" ".join(row[k + (k > 0) : k + 9]) for row in rows for k in range(0, len(row) - 1, 8)]
    return "\n".join([header, f"# Hz S {form} R 50", *lines, ""])


def keysight_touchstone(f, terms, form="RI"):
    names = np.reshape(list(terms), (round(len(terms) ** 0.5), -1))
    listing = ",\n!".join(f"<{','.join(row)}>" for row in (names if len(names) == 4 else names.T))
    balanced = "!Balanced Topology: BBAL\n" * (len(names[0, 0]) == 5)
    corrections = "\n!".join(f"{name}(Full 4 Port(1,2,3,4))" for name in sorted(terms))
    return touchstone(f, terms, form, f"!Correction: {corrections}\n{balanced}!S4P File: Measurements: {listing}:")


def keysight_csv(f, terms, form="RI"):
    units = {"RI": ("REAL", "IMAG"), "MA": ("MAG", "DEG"), "DB": ("DB", "DEG")}[form]
    titles = ",".join(["Freq(Hz)", *(f"{name}({unit})" for name in terms for unit in units)])
    head = ["!CSV A.01.01", "!Simulated,,,", "!Source: Standard", "", "BEGIN CH1_DATA", titles]
    return "\n".join([*head, *table(f, terms, form, ","), "END", ""])


def rohde_csv(f, terms, form="RI"):
    words = {"RI": ("re", "im"), "MA": ("mag", "ang"), "DB": ("db", "ang")}[form]
    titles = ";".join(["freq[Hz]", *(f"{word}:Trc{k + 1}_{name}" for k, name in enumerate(terms) for word in words)])
    return "\n".join(["# Version 1.00", "#", *(row + ";" for row in [titles, *table(f, terms, form, ";")]), ""])


def citi(f, terms, form="RI", segments=False):
    word = {"RI": "RI", "MA": "MAGANGLE", "DB": "DBANGLE"}[form]
    lines = ["CITIFILE A.01.00", "#NA VERSION simulated", "NAME DATA", f"VAR FREQ MAG {len(f)}"]
    lines += [f"DATA {name[:-2]}[{name[-2]},{name[-1]}] {word}" for name in terms]
    if segments:
        lines += ["SEG_LIST_BEGIN", f"SEG {f[0]:.12g} {f[-1]:.12g} {len(f)}", "SEG_LIST_END"]
    else:
        lines += ["VAR_LIST_BEGIN", *(f"{x:.12g}" for x in f), "VAR_LIST_END"]
    for values in terms.values():
        lines += ["BEGIN", *(f"{a:.12g},{b:.12g}" for a, b in zip(*parts(values, form), strict=True)), "END"]
    return "\n".join([*lines, ""])


WRITERS = (keysight_touchstone, keysight_csv, rohde_csv, citi)
