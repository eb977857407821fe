"""Python's containers as a model's data."""

from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

import mchmc
from support import GROUP_DATA, GROUP_WORDS, GROUPS, assert_mean, written

QUICK = {"accuracy": 0.1}
WORDS, Y = GROUP_DATA["group"], GROUP_DATA["y"]
ECHO = """
data { int N, K; matrix[N, K] X; }
parameters { real a; }
model { a ~ std_normal(); }
generated quantities { matrix[N, K] seen = X; }
"""


@pytest.mark.parametrize(
    "data",
    [
        pd.DataFrame(GROUP_DATA),
        pd.DataFrame(GROUP_DATA, index=[9, 3, 3, 1, 0]).convert_dtypes(),
        pd.DataFrame(GROUP_DATA).assign(when=pd.Timestamp("2020-01-01"), gap=None, odd=[[1]] * 5),
        {"group": np.array(WORDS), "y": tuple(Y), "N": 5, "J": np.int64(3)},
        {"group": np.array(WORDS, dtype="S"), "y": np.array(Y, dtype=">f4")},
        {"group": pd.Series(WORDS, dtype=object), "y": [Decimal(each) for each in Y]},
        {"group": WORDS, "y": pd.DataFrame({"y": Y})},
        {"group": pd.Categorical(WORDS), "y": np.repeat(Y, 2)[::2]},
    ],
)
def test_containers_give_what_a_file_does(data):
    pd.DataFrame(GROUP_DATA).to_csv("groups.csv", index=False)
    fit = mchmc.sample(GROUPS, data, **QUICK)
    assert fit.summary["codings"] == {"group": GROUP_WORDS}
    assert np.array_equal(fit["level"], mchmc.sample(GROUPS, "groups.csv", **QUICK)["level"])


def test_several_files_are_joined():
    files = [written("a.json", '{"y": [2, 8]}'), written("b.csv", "group\nx\ny\n")]
    assert_mean(mchmc.sample(GROUPS, files)["level"], [1, 4])


def test_a_category_keeps_its_order_and_its_unused_levels():
    levels = ["silt", "sand", "loam", "Clay", "peat"]
    fit = mchmc.sample(GROUPS, {"group": pd.Categorical(WORDS, levels), "y": Y})
    assert fit.summary["codings"] == {"group": levels}
    assert_mean(fit["level"], [0, 3, 0.5, -2, 0])


@pytest.mark.parametrize("convert", [np.asfortranarray, np.ndarray.tolist, pd.DataFrame])
def test_a_matrix_keeps_its_rows(convert):
    matrix = np.arange(6).reshape(2, 3)
    assert np.array_equal(mchmc.sample(ECHO, {"X": convert(matrix)}, **QUICK)["seen"][0, 0], matrix)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"group": ["a", "b", None, "a", "b"]}, "'group' was left out.*entry 2.*is missing"),
        ({"group": ["a", "b", np.nan, "a", "b"]}, "'group' was left out.*missing"),
        ({"group": pd.Categorical(["a", None, "b", "a", "b"])}, "entry 1.*is missing"),
        ({"group": ["01", "02", "01", "02", "01"]}, "pandas category"),
        ({"group": [0, 1, 2, 1, 0]}, r"group\[1\]"),
        ({"group": [1, 2, 2.5, 1, 1]}, r"group\[3\] is declared as an int"),
        ({"group": np.full(5, 2**60)}, "too large"),
        ({"y": pd.date_range("2020", periods=5)}, "'y' was left out.*datetime64"),
        ({"y": np.ones(5, complex)}, "complex128"),
        ({"y": [[1], [2, 3]]}, "'y' was left out"),
        ({"y": WORDS}, "only two can stand for 0 and 1"),
        ({"y": Y[:4]}, "'y' is declared with the size"),
        ({"y": np.ma.masked_equal(Y, 5)}, r"y\[3\] is NaN"),
        ({"y": pd.array([1, 2, None, 4, 5], dtype="Int64")}, r"y\[3\] is NaN"),
    ],
)
def test_data_that_cannot_be_read_is_refused(changes, cause):
    with pytest.raises(mchmc.InputError, match=cause):
        mchmc.sample(GROUPS, GROUP_DATA | changes)


def test_a_repeated_column_is_not_guessed():
    frame = pd.concat([pd.DataFrame(GROUP_DATA), pd.Series(Y, name="y")], axis=1)
    with pytest.raises(mchmc.InputError, match="two columns have that name"):
        mchmc.sample(GROUPS, frame)


@pytest.mark.filterwarnings("ignore::mchmc.SamplingWarning")
def test_a_builtin_gets_the_columns_of_a_frame_in_their_order():
    random = np.random.default_rng(0)
    frame = pd.DataFrame(random.normal(size=(40, 2)), columns=["z", "m"])
    frame["a"] = random.integers(1, 3, size=40)
    frame.to_csv("table.csv", index=False)
    short = {"chains": 8, "warmup": 50, "steps": 50}
    expected = mchmc.sample("german-credit", "table.csv", **short)["lp__"]
    assert np.array_equal(mchmc.sample("german-credit", frame, **short)["lp__"], expected)
    assert np.array_equal(mchmc.sample("german-credit", frame.values, **short)["lp__"], expected)
    with pytest.raises(mchmc.InputError, match="the column 'when' cannot be read"):
        mchmc.sample("german-credit", frame.assign(when=pd.Timestamp("2020")), **short)
