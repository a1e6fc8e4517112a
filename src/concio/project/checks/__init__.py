"""Checks that need more than one table of the file. Each takes a `Draft` and yields faults."""

from concio.project.checks import (
    arches,
    concrete,
    design,
    foundations,
    geometry,
    masonry,
    mechanisms,
    names,
    retrofits,
    site,
    studies,
)

CHECKS = tuple(
    module.faults
    for module in (
        names,
        geometry,
        masonry,
        site,
        concrete,
        design,
        foundations,
        mechanisms,
        arches,
        studies,
        retrofits,
    )
)
