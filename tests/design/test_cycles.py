"""TESPy shares CoolProp's properties with us, but solves each cycle as a network of its own components."""

from dataclasses import replace

import numpy as np
import pytest
from tespy import components as parts
from tespy.connections import Connection
from tespy.networks import Network

from heatmain.design.core.errors import InputError
from heatmain.design.plant.boiler_house import BoilerHouse, cogeneration, screen_boiler_house
from heatmain.design.plant.flue_gas import FlueGas
from heatmain.design.plant.heat_pump import HeatPump
from heatmain.design.plant.rankine import HeatSource, Rankine

KELVIN = 273.15


def solve(*connections):
    network = Network(iterinfo=False)
    network.add_conns(*connections)
    network.solve("design")
    network.assert_convergence()
    return network


def loop(*components):
    ring = [parts.CycleCloser("closer"), *components]
    return [Connection(a, "out1", b, "in1") for a, b in zip(ring, ring[1:] + ring[:1], strict=True)]


@pytest.mark.parametrize(
    ("fluid", "source_c", "condensing_c"), [("R134a", 0, 65), ("R134a", -17, 40), ("R290", 12, 65)]
)
def test_the_heat_pump_against_tespy(fluid, source_c, condensing_c):
    evaporator, condenser = (parts.SimpleHeatExchanger(name, pr=1) for name in ("evaporator", "condenser"))
    compressor = parts.Compressor("compressor", eta_s=0.7)
    lines = loop(evaporator, compressor, condenser, parts.Valve("valve"))
    lines[1].set_attr(fluid={fluid: 1}, m=1, T_dew=source_c - 5 + KELVIN, td_dew=3)
    lines[3].set_attr(T_bubble=condensing_c + KELVIN, td_bubble=3)
    solve(*lines)
    pump, electricity_w = HeatPump(condensing_c, fluid), compressor.P.val_SI / 0.95
    assert pump.cop(source_c) == pytest.approx(-condenser.Q.val_SI / electricity_w, rel=1e-5)
    assert pump.electricity_w(source_c, evaporator.Q.val_SI) == pytest.approx(electricity_w, rel=1e-5)
    assert pump.cycle(source_c).discharge.t_c + KELVIN == pytest.approx(lines[2].T.val_SI, abs=0.01)


@pytest.mark.parametrize(("evaporating_c", "superheat_k"), [(80, 0), (120, 10)])
def test_the_butane_cycle_against_tespy(evaporating_c, superheat_k):
    boiler, condenser = (parts.SimpleHeatExchanger(name, pr=1) for name in ("boiler", "condenser"))
    pump, turbine = parts.Pump("pump", eta_s=0.65), parts.Turbine("turbine", eta_s=0.75)
    lines = loop(pump, boiler, turbine, condenser)
    lines[0].set_attr(fluid={"n-Butane": 1}, m=1, T=30 + KELVIN, x=0)
    lines[2].set_attr(T_dew=evaporating_c + KELVIN, td_dew=superheat_k)
    solve(*lines)
    cycle = Rankine(superheat_k=superheat_k).cycle(evaporating_c)
    assert cycle.electricity_j_kg == pytest.approx(-0.95 * turbine.P.val_SI - pump.P.val_SI / 0.95, rel=1e-5)
    assert (cycle.heat_j_kg, -cycle.rejected_j_kg) == pytest.approx(
        (boiler.Q.val_SI, condenser.Q.val_SI), rel=1e-5
    )


@pytest.mark.parametrize(("inlet_c", "evaporating_c"), [(130, 90), (180, 140)])
def test_the_pinch_against_tespys_sectioned_boiler(inlet_c, evaporating_c):
    """The pinch is at the bubble point in the first case, and within the preheater in the second."""
    plant = Rankine().on(HeatSource(1000, inlet_c, 20), evaporating_c)
    boiler, feed = parts.SectionedHeatExchanger("boiler", pr1=1, pr2=1), plant.cycle.feed
    gas_in = Connection(parts.Source("gas in"), "out1", boiler, "in1")
    gas_out = Connection(boiler, "out1", parts.Sink("gas out"), "in1")
    butane_in = Connection(parts.Source("butane in"), "out1", boiler, "in2")
    butane_out = Connection(boiler, "out2", parts.Sink("butane out"), "in1")
    argon_j_kgk = 520.33  # a monatomic gas has the constant heat capacity that we assume
    gas_in.set_attr(fluid={"Argon": 1}, p=1e4, T=inlet_c + KELVIN, m=1e6 / (inlet_c - 20) / argon_j_kgk)
    butane_in.set_attr(fluid={"n-Butane": 1}, p=feed.pressure_pa, h=feed.enthalpy_j_kg, m=plant.flow_kg_s)
    butane_out.set_attr(x=1)
    solve(gas_in, gas_out, butane_in, butane_out)
    assert boiler.td_pinch.val_SI == pytest.approx(10, abs=0.1)
    assert gas_out.T.val_SI - KELVIN == pytest.approx(plant.source_out_c, abs=0.1)


@pytest.mark.parametrize("condensing_c", [40, 65])
def test_the_fast_cop_is_the_cycles_and_below_carnots(condensing_c):
    pump, sources_c = HeatPump(condensing_c), np.linspace(-45, 80, 26)
    cop = pump.cop(sources_c)
    assert cop == pytest.approx([pump.cycle(t).cop for t in sources_c], rel=1e-4)
    assert np.all(np.diff(cop) >= 0)
    assert np.all(cop < (condensing_c + KELVIN) / (condensing_c - pump.evaporating_c(sources_c)))


@pytest.mark.parametrize("source", [HeatSource(1000, 130, 70), HeatSource(1000, 180, 60)])
def test_no_evaporating_temperature_gives_more_power_than_the_chosen(source):
    best = Rankine().on(source)
    scan = [Rankine().on(source, t).power_kw for t in np.arange(40, min(source.inlet_c - 11, 146))]
    assert max(scan) <= best.power_kw * 1.0005
    assert best.source_out_c >= source.lowest_c - 1e-9


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: HeatPump().cop([0, np.nan]), "source_c"),
        (lambda: HeatPump().cop(-60), "source_c"),
        (lambda: HeatPump(110).cop(0), "subcritical"),
        (lambda: HeatPump(fluid="R0").cop(0), "not a known fluid"),
        (lambda: Rankine().on(HeatSource(100, 40, 20)), "Temperature cross"),
        (lambda: Rankine().on(HeatSource(100, 100, 70), 95), "Temperature cross"),
        (lambda: HeatSource(100, 70, 90), "gives no heat"),
        (lambda: BoilerHouse(-5), "heat_kw"),
        (lambda: screen_boiler_house(BoilerHouse(1000, flue_out_c=40)), "dew point"),
        (
            lambda: screen_boiler_house(BoilerHouse(1000, boiler_efficiency=0.98)),
            "more than the boilers lose",
        ),
    ],
)
def test_the_impossible_is_refused_with_its_cause(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()


def test_flue_gas_against_siegerts_rule_for_natural_gas():
    oxygen_percent = 3.84  # in the dry gas, with 20 % excess air
    assert FlueGas(1.2).share_of_fuel(160, 20) == pytest.approx(
        140 * (0.66 / (21 - oxygen_percent) + 0.009) / 100, rel=0.03
    )
    assert 54 < FlueGas(1.2).dew_point_c < 57


def test_an_engine_against_hand_arithmetic_and_the_published_range():
    house = BoilerHouse(570, hours=1000, engine_share=1)
    engine = cogeneration(house)
    assert (engine.fuel_kw, engine.power_kw) == pytest.approx((1000, 310))
    assert engine.fuel_saved_kw == pytest.approx(570 / 0.9 + 310 / 0.4 - 1000)
    assert engine.fuel_saved_t == pytest.approx(engine.fuel_saved_kw * 3.6 / 29.3076)
    for grid_efficiency in (0.4, 0.55):
        assert 0.15 < cogeneration(replace(house, grid_efficiency=grid_efficiency)).fuel_saved_share < 0.3


def test_screening_counts_the_fuel_for_water_but_not_for_flue_gas():
    options = {o.option: o for o in screen_boiler_house(BoilerHouse(10_000, hot_water_share=0.1)).options}
    assert options["orc_water_air"].fuel_saved_kw < 0 < options["orc_water_tap"].fuel_saved_kw
    assert options["orc_flue_air"].fuel_kw == 0
    assert options["orc_water_tap"].useful_heat_kw == pytest.approx(1000 * (30 - 5) / (55 - 5))


def test_an_option_that_cannot_be_built_is_named():
    screening = screen_boiler_house(BoilerHouse(1000, water_c=45, water_out_c=35))
    assert "orc_water_tap" not in [option.option for option in screening.options]
    assert any("orc_water_tap can't be built. Temperature cross" in note for note in screening.notes)
