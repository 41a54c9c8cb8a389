import json
from dataclasses import asdict

import pytest
from hypothesis import given
from hypothesis import strategies as st

from heatmain.design.core.errors import InputError
from heatmain.workflow.study import load_study


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "my.yaml"

    def load(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return load_study(path).rows

    return load


def test_a_swept_key_of_a_wrap_wraps_no_other_variant(load):
    rows = load(
        "channel: {variants: {a: {}, b: {pipes.wrap: {}}}, sweep: {pipes.wrap.emissivity: [0.1, 0.3]}}"
    )
    assert [row.case.all_pipes[0].emissivity for row in rows] == [0.8, 0.1, 0.3]


def test_the_shortest_study_is_one_case(load):
    [row] = load("channel: {base: {pipes: {dn: 200}}}")
    assert (row.variant, row.case.pipes.steel_od_mm, row.case.water.supply_c) == ("base", 219, 150)


def test_cases_are_the_product_of_variants_and_sweep(load):
    rows = load("""
        channel:
          base: {pipes: {dn: 100, emissivity: 0.5}}
          variants: {bare: , dark: {pipes: {emissivity: 0.95}}}
          sweep: {pipes.dn: [50, 400], soil.temperature_c: [0, 5]}
    """)
    found = [(r.case.pipes.emissivity, r.case.pipes.steel_od_mm, r.case.soil.temperature_c) for r in rows]
    assert found == [(e, od, t) for e in (0.5, 0.95) for od in (57, 426) for t in (0, 5)]
    assert rows[-1].swept == {"pipes.dn": 400, "soil.temperature_c": 5}


def test_sweeping_the_screen_leaves_the_bare_variant_bare(load):
    rows = load("channel: {variants: {bare: {}, foil: {screen: {}}}, sweep: {screen.gap_mm: [8, 20]}}")
    assert [row.case.screen and row.case.screen.gap_mm for row in rows] == [None, 8, 20]


def test_sweeping_a_part_that_no_variant_has_adds_it(load):
    assert [row.case.screen.gap_mm for row in load("channel: {sweep: {screen.gap_mm: [8, 20]}}")] == [8, 20]


def test_openings_are_swept_drawn_and_taken_back(load):
    swept = load("channel: {sweep: {screen.openings_mm: [null, {top: 0}, {top: ALL}]}}")
    assert [row.case.screen.openings_mm and row.case.screen.openings_mm.top for row in swept] == [
        None,
        None,
        "all",
    ]
    drawn = load("channel: {sample: {count: 9, keys: {screen.openings_mm.top: {from: 0, to: 4}}}}")
    assert min(row.case.screen.openings_mm.top for row in drawn) >= 2


@pytest.mark.parametrize("keys", ["{}", "{screen.openings_mm.top: all, collector.frost_mm: 5}"])
def test_a_stored_case_reads_back_as_itself(load, keys):
    [row] = load(f"channel: {{base: {{screen: {{}}, collector: {{}}}}, variants: {{a: {keys}}}}}")
    assert load(json.dumps({"channel": {"base": asdict(row.case)}}))[0].id == row.id


def test_null_removes_a_part_even_against_the_sweep(load):
    rows = load("coil: {variants: {a: {tank: null}, b: {}}, sweep: {tank.temperature_c: [40, 60]}}")
    assert [row.case.tank and row.case.tank.temperature_c for row in rows] == [None, 40, 60]


def test_a_variant_may_sweep_on_its_own_and_a_value_may_be_a_group(load):
    rows = load("""
        channel:
          variants:
            a: {}
            b: {sweep: {water: [{curve: 95/70}, {supply_c: 80, return_c: 50}]}}
    """)
    assert [row.case.water.supply_c for row in rows] == [150, 95, 80]


def test_a_case_is_named_by_what_it_resolves_to(load):
    texts = ["{}", "{base: {pipes.dn: 200}}", "{base: {water: {supply_c: 150.0, return_c: 7e1}}}"]
    assert len({load(f"channel: {text}")[0].id for text in texts}) == 1
    assert load("channel: {base: {pipes.dn: 250}}")[0].id != load("channel: {}")[0].id


@pytest.mark.parametrize(("typed", "value"), [("1e-3", 0.001), ("010", 10), ("−2.5", -2.5), ("'4'", 4)])
def test_numbers_follow_yaml_1_2(load, typed, value):
    assert (
        load(f"channel: {{base: {{soil: {{temperature_c: {typed}}}}}}}")[0].case.soil.temperature_c == value
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1251"])
def test_encoding_line_ends_and_letter_case_do_not_matter(load, encoding):
    [row] = load("Channel:\r\n  VARIANTS:\r\n    Екран: {Screen: {place: Frame}}\r\n", encoding)
    assert (row.variant, row.case.screen.place) == ("Екран", "frame")


def test_names_of_variants_stay_text(load):
    rows = load("channel: {variants: {050: {}, no: {}, null: {}, 1.10: {}, '=1+1': {}, ../x: {}}}")
    assert [row.variant for row in rows] == ["050", "no", "null", "1.10", "=1+1", "../x"]


def test_anchors_and_merge_keys(load):
    rows = load("channel: {variants: {a: {screen: &s {gap_mm: 20}}, b: {screen: {<<: *s, place: pipe}}}}")
    assert (rows[1].case.screen.gap_mm, rows[1].case.screen.place) == (20, "pipe")


def test_lists_without_spaces_are_read_where_they_are_plain(load):
    assert len(load("channel: {sweep: {screen.gap_mm: [8,20,50], pipes.dn: [50,200]}}")) == 6


ALIASES = "a0: &a0 [1, 1]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}1]\n" for n in range(1, 12))
MANY = list(range(1, 31))

REFUSALS = [
    ("", "no channel or coil section"),
    ("- channel", "must hold keys"),
    ("chanel: {}", "Did you mean channel?"),
    ("format: 2\nchannel: {}", "newer heatmain"),
    ("channel: {pipes: {dn: 200}}", "Put it under base"),
    ("channel: {sweeep: {}}", "Did you mean sweep?"),
    ("channel: {base: {screen: {emisivity: 0.1}}}", "Did you mean emissivity?"),
    ("channel: {base: {screen: {gap: 8}}}", "Did you mean gap_mm?"),
    ("channel: {base: {dn: 200}}", "Did you mean pipes.dn?"),
    ("channel: {base: {pipes: {dn:200}}}", "space after the colon"),
    ("channel: {sweep: {pipe.dn: [50]}}", "Did you mean pipes.dn?"),
    ("channel: {base: {extra_pipes: [{dn: 50, water: 60}]}}", "extra_pipes.1.water: There is no such key"),
    ("channel: {base: {extra_pipes: [{dn: 50, water_c: 333}]}}", "extra_pipes.1.water_c: 333 looks like"),
    ("channel: {base: {extra_pipes: {dn: 50, water_c: 60}}}", "must be a list"),
    ("channel: {sweep: {extra_pipes: [[{dn: 55, water_c: 60}]]}}", "sweep.extra_pipes.1.dn: DN55"),
    ("channel: {sweep: {extra_pipes.1.water_c: [50, 60]}}", "Give the whole list"),
    ("channel: {sweep: {pipes.dn: []}}", "list of values"),
    ("channel: {sweep: {pipes: {dn: [50]}}}", "Write pipes.dn: ["),
    ("channel: {base: {pipes: {dn: [50, 100]}}}", "under sweep"),
    ("channel: {base: {screen: {place: wal}}}", "Did you mean wall?"),
    ("channel: {base: {screen: true}}", "True and false"),
    ("channel: {base: {pipes: {count: true}}}", "True and false"),
    ("channel: {base: {duct: {wall_mm: }}}", "no value"),
    ("channel: {base: {duct: {wall_mm: 100 mm}}}", "not a finite number"),
    ("channel: {base: {duct: {wall_mm: 1:30}}}", "not a finite number"),
    ("channel: {base: {soil: {temperature_c: .nan}}}", "not a finite number"),
    ("channel: {base: {soil: {temperature_c: NaN}}}", "not a finite number"),
    ("channel: {base: {soil: {temperature_c: 1e999}}}", "not a finite number"),
    ("channel: {base: {soil: {temperature_c: 276.5}}}", "kelvins. Give degrees Celsius: 3.35."),
    ("channel: {base: {water: {supply_c: 423, return_c: 343}}}", "kelvins"),
    ("coil: {base: {hot_water: {inlet_c: 278}}}", "kelvins"),
    ("channel: {base: {pipes: {emissivity: 1.2}}}", "It must be 0.01 to 1."),
    (
        "channel:\n base:\n  screen:\n   emissivity: 0,04",
        "line 4: channel.base.screen.emissivity: 0,04 has a",
    ),
    ("channel: {base: {soil: {conductivity_w_mk: 1,86}}}", "decimal comma. Write 1.86."),
    ("channel: {sweep: {soil.conductivity_w_mk: [1,5]}}", "1.5 for one number, or 1, 5 for two"),
    ("channel: {sweep: {soil.conductivity_w_mk: [1,2, 2,4]}}", "two ways"),
    ("channel: {sweep: {soil.temperature_c: [1,05,2]}}", "two ways"),
    (
        "channel:\n base:\n  pipes: {dn: 50}\n  Pipes: {count: 1}",
        "line 4: channel.base.pipes: This key is given",
    ),
    ("channel: {base: {pipes: {dn: 50}, pipes.dn: 80}}", "given twice"),
    ("channel:\n\tbase: {}", "line 2: YAML allows no tab"),
    ("channel: {base: {", "not valid YAML"),
    ("channel: {}\n---\nchannel: {}", "not valid YAML"),
    ("channel: !!python/name:print", "no tags"),
    ("channel: &a {base: *a}", "nested"),
    pytest.param(ALIASES, "200,000 values", id="aliases"),
    pytest.param("channel: {}\n" + "#" * 1_000_000, "1 MB at most", id="large"),
    pytest.param("channel: " + "[" * 1000, "my.yaml", id="deep"),
    pytest.param(
        f"channel: {{sweep: {{soil.temperature_c: {MANY}, duct.wall_mm: {MANY}, screen.gap_mm: {MANY}}}}}",
        "27,000 cases, and the limit is 20,000",
        id="many",
    ),
    ("channel: {base: {pipes: {dn: 180}}}", "not in the catalogue"),
    ("channel: {base: {pipes: {spacing_mm: 300}}}", "overlap by 15 mm"),
    (
        "channel:\n variants:\n  a:\n  wide:\n   screen: {gap_mm: 200}",
        "line 5: channel.variants.wide.screen.gap_mm",
    ),
    ("channel:\n sweep:\n  duct.axis_depth_m: [1, 0.2]", "(In the case: base, duct.axis_depth_m 0.2.)"),
    ("coil: {base: {heating: {pitch_mm: 20}}}", "coil.base.heating.pitch_mm"),
    *(
        (f"channel: {{base: {{screen: {{openings_mm: {typed}}}}}}}", words)
        for typed, words in {
            "{top: wide}": "Or write all.",
            "{top: 20mm}": "openings_mm.top: '20mm' is not a finite number",
            "{top: -3}": "openings_mm.top: -3 is out of range. It must be 0 to 6000, or all.",
            "{top: true}": "It must be 0 to 6000, or all.",
            "{top: 1}": "openings_mm.top: 1 mm is too narrow. Give 2 or more",
            "{left: 700}": "openings_mm.left: 700 mm is wider than that side",
            "{top: all, bottom: ALL, left: all, right: all}": "They leave no screen",
            "20": "Its keys are top, bottom, left, right.",
        }.items()
    ),
    ("channel: {base: {screen: {gap_mm: 50}, collector: {frost_mm: 20}}}", "collector.frost_mm: With frost"),
    ("channel: {base: {screen: {}, collector: {frost_mm: 90}}}", "collector.frost_mm: The screen and"),
    ("channel: {base: {screen: {gap_mm: 200}, collector: {frost_mm: 5}}}", "screen.gap_mm: The screen and"),
]


@pytest.mark.parametrize(("text", "words"), REFUSALS)
def test_a_refusal_names_the_file_and_the_cause(load, text, words):
    with pytest.raises(InputError, match=r"my\.yaml") as refusal:
        load(text)
    assert words in str(refusal.value)


VALUES = st.sampled_from(
    ["0", "-1", "2", "1e308", "x", "", "[]", "[[1]]", "[1, x]", "{}", "{a: 1}", "true", "9" * 400]
)
PLACES = st.sampled_from(
    [
        "format: %s",
        "channel: %s",
        *(f"channel: {{{part}: %s}}" for part in ("base", "variants", "sweep", "sample")),
        "channel: {variants: {a: {sweep: %s}}}",
        "channel: {base: {numerics: %s}}",
        "channel: {base: {collector: {positions_mm: %s}}}",
        "channel: {base: {water: {curve: %s}}}",
        "channel: {base: {screen: %s}, sweep: {screen.gap_mm: [8]}}",
        "channel: {sweep: {screen: [%s]}}",
        "channel: {sample: {count: 1, keys: {pipes.count: %s}}}",
        "channel: {sample: {count: 1, keys: {screen.gap_mm: {from: %s, to: 9}}}}",
    ]
)


@given(st.lists(st.tuples(PLACES, VALUES), min_size=4, max_size=4))
def test_any_nonsense_gives_cases_or_a_refusal(load, attempts):
    for place, value in attempts:
        try:
            assert load(place % value)
        except InputError as error:
            assert "my.yaml" in str(error)
