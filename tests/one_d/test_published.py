"""Worked problems with published answers, to the digits that were printed.

The two textbooks are quoted as FOSSEE's Python Textbook Companions reproduce them
(https://github.com/FOSSEE/Python-Textbook-Companions).
"""

import math

import pytest
from pytest import approx

import finkit as fk


def test_annular_fin_of_ht():
    """https://github.com/CalebBell/ht, tests/test_core.py."""
    fin = fk.AnnularFin(inner_radius=0.0127, outer_radius=0.028575, thickness=0.00038)
    result = fk.solve(fin, k=200, h=58, T_base=1, T_ambient=0, tip="adiabatic")
    assert result.efficiency == approx(0.8412588620231153, rel=1e-13)


def test_finned_tube_of_pychemengg():
    """The fins page of the user guide at https://profhsgill.github.io/pychemengg."""
    fin = fk.AnnularFin(inner_radius=0.0125, outer_radius=0.0225, thickness=0.001)
    one = fk.solve(fin, k=240, h=25, T_base=523.15, T_ambient=298.15, tip="corrected")
    tube = fk.finned_surface(one, count=200, base_area=math.pi * 0.025)
    assert (round(one.heat_rate, 1), round(tube.heat_rate)) == (13.0, 2961)


def test_long_rods():
    """Incropera et al., Fundamentals of Heat and Mass Transfer, Example 3.9."""
    rod = fk.PinFin(length=1, diameter=0.005)
    rods = fk.solve(rod, k=[398, 180, 14], h=100, T_base=373.15, T_ambient=298, tip="infinite")
    assert rods.heat_rate == approx([8.33, 5.6, 1.56], abs=0.005)


def test_engine_cylinder():
    """Incropera et al., Example 3.10.

    The book reads an efficiency of 0.95 off a chart and gets 689.6 W, so the finned figures
    here come from an independent solution of the differential equation.
    """
    fin = fk.AnnularFin(inner_radius=0.025, outer_radius=0.045, thickness=0.006)
    one = fk.solve(fin, k=186, h=50, T_base=500, T_ambient=300, tip="corrected")
    cylinder = fk.finned_surface(one, count=5, base_area=math.pi * 0.05 * 0.15)
    assert (one.efficiency, cylinder.heat_rate) == approx((0.9785522008, 704.6558221), rel=1e-9)
    assert round(cylinder.bare_heat_rate, 2) == 235.62


def test_heat_sinks_on_a_source():
    """Incropera et al., Example 3.11. The contact is under the plate, not at the fin roots."""
    fin = fk.UniformFin.rectangle(length=0.008, width=0.05, thickness=0.001)
    one = fk.solve(fin, k=200, h=19.1, T_base=1, T_ambient=0, tip="adiabatic")
    sinks = fk.finned_surface(one, count=22, base_area=0.005)
    contact_and_plate = (0.001 + 0.002 / 200) / 0.005
    assert round(298.15 + 11.25 * (contact_and_plate + sinks.resistance), 2) == 327.47


@pytest.mark.parametrize("tip, printed", [("convective", 384.428), ("adiabatic", 387.659)])
def test_tip_of_a_rod(tip, printed):
    """Lienhard, A Heat Transfer Textbook, Example 4.8."""
    rod = fk.PinFin(length=0.08, diameter=0.02)
    result = fk.solve(rod, k=205, h=120, T_base=423, T_ambient=299, tip=tip)
    assert round(result.temperature(0.08), 3) == printed


def test_resistor_cooled_by_its_leads():
    """Lienhard, Example 4.10."""
    wire = fk.PinFin(length=1, diameter=0.00062)
    lead = fk.solve(wire, k=16, h=23, T_base=1, T_ambient=0, tip="infinite")
    assert round(308 + 0.1 / (2 / lead.resistance + 20.17 * 0.000133), 2) == 335.68


@pytest.mark.parametrize(
    "profile, tip_ratio, length_group",
    [
        ("rectangular", approx(0.457, abs=5e-4), 1.5956),
        ("triangular", approx(0.27735, abs=5e-6), 1.6844),
    ],
)
def test_optimum_profiles(profile, tip_ratio, length_group):
    """http://www.owlnet.rice.edu/~ceng402/ed1projects/proj01/markcov/proj91.html"""
    fin = fk.optimum_fin(profile, profile_area=1e-4, k=200, h=50)
    result = fk.solve(fin, k=200, h=50, T_base=1, T_ambient=0, tip="adiabatic")
    assert result.temperature(fin.length) == tip_ratio
    # The page cuts 1.68450 short instead of rounding it.
    assert 1 / result.efficiency == approx(length_group, abs=1e-4)
