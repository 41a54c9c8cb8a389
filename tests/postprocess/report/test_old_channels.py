"""What the page says of wraps, extra pipes and a double screen."""

from pathlib import Path

from heatmain.postprocess.report.page import write_report

OLD_CHANNEL = (Path(__file__).parents[3] / "studies" / "old-channel.yaml").read_text(encoding="utf-8")


def test_wraps_and_screens_are_ranked_against_the_channel_as_it_is(make_run, invented, read_page):
    def solve(case):
        wrap = case.pipes.wrap
        share = 0.5 if case.inner_screen else 1 if wrap is None else 0.25 if wrap.thickness_mm else 0.9
        figures = invented(case)
        loss_w_m = (
            figures["q_pipes_w_m"] * share * 200 / case.water.supply_c * (case.pipes.condition_factor or 1)
        )
        return figures | {"q_pipes_w_m": loss_w_m}

    answers = read_page(write_report(make_run(OLD_CHANNEL, solve)))["Answers"]
    assert "DN200, 2 pipes, bare steel" in answers
    assert "50 mm of mineral wool, condition factor 2.25" in answers
    assert "emissivity 0.8) 112.5 337.5 75.0" in answers
    assert "as a frame, of emissivity 0.15 80.0 120.0 60.0" in answers
    assert "foil of emissivity 0.15 405.0 45.0 10.0" in answers


def test_channels_that_differ_in_their_extra_pipes_are_told_apart(make_run, invented, read_page):
    study = """
    channel:
      base: {return_pipe: {dn: 150, insulation: none}}
      variants: {bare: {}, screen: {screen: {}}}
      sweep:
        extra_pipes: [null, [{dn: 100, water_c: 60}, {dn: 50, water_c: 45}]]
    """
    page = read_page(write_report(make_run(study, invented)))
    assert "DN200, 2 pipes, return (159 mm steel, bare steel) 150/70" in page["Answers"]
    assert "DN200, 4 pipes, return (159 mm steel, bare steel) 150/70" in page["Answers"]
    assert "extra_pipes.2.water_c 45" in page["Assumptions and limits"]
