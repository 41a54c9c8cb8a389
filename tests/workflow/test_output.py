import numpy as np
import pandas as pd
import pytest

from heatmain.design.core.errors import InputError
from heatmain.workflow.cli.output import format_table, show_table


def test_a_wide_table_fits_80_columns_with_every_number_whole():
    rows = [
        {"name": f"Ділянка {r} " * 9} | {f"q_{c}_w_m": 1e6 * r + 1e3 * c for c in range(20)} for r in (1, 2)
    ]
    text = format_table(rows, 80)
    assert max(map(len, text.splitlines())) <= 80
    assert {str(10**6 * r + 1000 * c) for r in (1, 2) for c in range(20)} <= set(text.split())


def test_small_numbers_keep_their_digits_beside_large_ones():
    assert format_table([{"x": 1234.5}, {"x": 0.012}, {"x": 3e-9}]).split()[2:] == [
        "1234.500",
        "0.012",
        "3.00e-09",
    ]


def test_users_text_is_shown_and_not_obeyed():
    text = format_table([{"name": "[bold]x[/]"}, {"name": "\x1b[2J=1+1"}])
    assert "[bold]x[/]" in text
    assert "\x1b" not in text


def test_standard_output_holds_the_csv_alone(capsys):
    show_table(
        pd.DataFrame({"a": [np.float64(1.5), np.nan], "b": ["Дім", None]}), "-", title="T", notes=["N"]
    )
    assert tuple(capsys.readouterr()) == ("a,b\n1.5,Дім\n,\n", "N\n")


def test_the_answer_replaces_neither_its_input_nor_a_folder(tmp_path):
    source = tmp_path / "in.csv"
    source.write_text("mine")
    with pytest.raises(InputError, match="its own input"):
        show_table([{"a": 1}], source, inputs=[None, source])
    with pytest.raises(InputError, match="Can't be written"):
        show_table([{"a": 1}], tmp_path)
    assert source.read_text() == "mine"
