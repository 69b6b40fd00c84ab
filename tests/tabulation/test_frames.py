"""`tabulate` on frames and streams."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
from scipy import stats

import framestat as fs
from framestat._frames import lazy
from tests.support import as_pandas
from tests.tabulation.textbook import DESIGNS, contrast, simulated

STEPS = ["Poor", "Fair", "Good", "Great", "Superb"]
FRAME = simulated().assign(
    mark=lambda frame: pd.Categorical.from_codes(frame.index % 7 % 6 - 1, STEPS, ordered=True),
    stars=lambda frame: frame.index % 5 * 2,
)
DESIGN = DESIGNS["both"]
TABLES = ("totals", "groups", "differences", "means")


def flat(table):
    return table.to_pandas() if isinstance(table, pl.DataFrame) else table.reset_index()


def test_the_tables_have_their_keys_and_columns():
    tabs = FRAME.mca.tabulate(["pet", "hours"], by="sex")
    shares = ["share", "standard_error", "low", "high", "count", "base", "effective_base"]
    keys = ["variable", "category", "by", "group"]
    assert [list(flat(getattr(tabs, name))) for name in TABLES] == [
        [*keys[:2], *shares],
        [*keys, *shares, "p_value", "letters"],
        [*keys, "other", "difference", "standard_error", "p_value", "adjusted_p_value"],
        ["variable", "by", "group", "mean", "standard_error", "base"],
    ]
    assert flat(tabs.means)["group"].isna().tolist() == [True, False, False]
    alone = FRAME.mca.tabulate("pet")
    assert [len(getattr(alone, name)) for name in TABLES] == [2, 0, 0, 0]


@pytest.mark.parametrize("form", ["polars", "stream", "dask"])
def test_every_library_gives_the_same_tables(form, monkeypatch):
    monkeypatch.setattr(lazy, "_BATCH_ROWS", (150, 150))
    frame = pl.from_pandas(FRAME.sort_values(["tea", "age"])).cast({"mark": pl.Enum(STEPS)})
    if form == "dask":
        frame = pytest.importorskip("dask.dataframe").from_pandas(FRAME, npartitions=3)
    arguments = ["pet", "tea", "mark", "stars", "hours"], ["age", ("mark", "sex")]
    options = {"nets": "top2", "where": {"tea": ["green", "none"]}, **DESIGN}
    found = fs.tabulate(frame.lazy() if form == "stream" else frame, *arguments, **options)
    expected = fs.tabulate(FRAME, *arguments, **options)
    for name in TABLES:
        tables = (flat(getattr(each, name)) for each in (found, expected))
        pd.testing.assert_frame_equal(*tables, check_dtype=False, atol=1e-7)


def test_a_stream_is_read_twice_at_most():
    seen = []

    def counted(batch):
        seen.append(len(batch))
        return batch

    stream = pl.from_pandas(FRAME).lazy().map_batches(counted, streamable=True)
    fs.tabulate(stream, ["pet", "stars", "hours"], "sex", **DESIGN)
    assert sum(seen) == 2 * len(FRAME)


def test_where_is_a_domain_of_the_whole_design():
    kept = FRAME["unit"] < 17
    tabs = FRAME.assign(kept=kept).mca.tabulate("pet", where={"kept": True}, **DESIGN)
    found = tabs.totals.loc[("pet", "cat")]
    expected = contrast(FRAME, FRAME["pet"] == "cat", [kept], DESIGN)
    np.testing.assert_allclose(found[["share", "standard_error"]], expected)
    assert found["base"] == kept.sum()


def test_nets_and_the_means_of_scales():
    nets = {"mark": "top2", "tea": {"Any tea": ["green", "black"]}}
    tabs = FRAME.mca.tabulate(["mark", "tea", "stars"], nets=nets, **DESIGN)
    marks, asked = FRAME["mark"].cat.codes, FRAME["mark"].notna()
    expected = {
        ("mark", "Top 2"): (marks > 2, asked),
        ("mark", "Bottom 2"): (marks < 2, asked),
        ("tea", "Any tea"): (FRAME["tea"] != "none", FRAME["tea"].notna()),
    }
    for key, (chose, base) in expected.items():
        found = tabs.totals.loc[key, ["share", "standard_error"]]
        np.testing.assert_allclose(found, contrast(FRAME, chose, [base], DESIGN))
    np.testing.assert_allclose(
        tabs.means[["mean", "standard_error"]],
        [
            contrast(FRAME, marks + 1, [asked], DESIGN),
            contrast(FRAME, FRAME["stars"], [FRAME.index >= 0], DESIGN),
        ],
    )


def test_gaps_may_be_part_of_the_base():
    totals = FRAME.mca.tabulate("tea", non_answers="included").totals
    assert totals.loc[("tea", "(missing)"), "share"] == pytest.approx(FRAME["tea"].isna().mean())
    assert set(totals["base"]) == {len(FRAME)}


def planted(shares, size=400):
    groups = np.repeat(list("abcd")[: len(shares)], size)
    chose = np.concatenate([np.arange(size) < round(share * size) for share in shares])
    return pd.DataFrame({"q": chose, "g": groups})


def test_letters_mark_the_groups_that_a_group_exceeds():
    frame = planted([0.4, 0.5, 0.6, 0.476])

    def letters(**options):
        found = frame.mca.tabulate("q", by="g", **options).groups
        return found.xs("True", level="category")["letters"].tolist()

    assert letters() == ["", "A", "ABD", ""]
    assert letters(adjust=None) == ["", "A", "ABD", "A"]
    assert letters(level=0.9) == ["", "A", "ABD", "A"]
    assert letters(level=0.999) == ["", "", "A", ""]


def test_a_plain_test_is_the_usual_one():
    found = planted([0.4, 0.48]).mca.tabulate("q", by="g")
    usual = stats.chi2_contingency([[160, 240], [192, 208]], correction=False).pvalue
    np.testing.assert_allclose(found.differences["p_value"], usual, rtol=0.12)
    np.testing.assert_allclose(found.groups["p_value"], found.differences["p_value"])
    assert found.differences["difference"].round(2).tolist() == [0.08, -0.08, -0.08, 0.08]


def test_intervals_of_shares_at_the_ends_are_not_empty():
    found = planted([0, 1], 100).mca.tabulate("q", by="g").groups.xs("True", level="category")
    assert found["low"].iloc[0] == 0
    assert found["high"].iloc[1] == 1
    np.testing.assert_allclose(found["high"] - found["low"], 0.044, atol=0.001)


def test_groups_come_from_tuples_series_and_typologies():
    typology = FRAME.mca(["pet", "tea", "mark"]).cluster(3)
    by = [("sex", "mark"), (FRAME["hours"] > 6).rename("long"), typology]
    found = FRAME.mca.tabulate("pet", by=by).groups.xs("cat", level="category").droplevel(0)
    nested = found.loc["sex × mark", "base"]
    assert nested.index.tolist() == [f"{sex}, {step}" for sex in "fm" for step in STEPS]
    assert nested.tolist() == FRAME.groupby(["sex", "mark"], observed=True).size().tolist()
    assert found.loc[("long", "True"), "base"] == (FRAME["hours"] > 6).sum()
    assert found.loc["cluster", "base"].tolist() == as_pandas(typology.sizes)["count"].tolist()


def test_letters_between_segments_are_said_to_be_no_test():
    typology = FRAME.mca(["pet", "tea", "mark"]).cluster(3)
    assert "are no test" in FRAME.mca.tabulate("pet", by=["sex", typology]).notes[-1]
    assert "are no test" not in " ".join(FRAME.mca.tabulate("pet", by="sex").notes)


@pytest.mark.parametrize("convert", [lambda frame: frame, pl.from_pandas])
def test_a_typologys_groups_have_the_names_that_it_was_given(convert):
    frame = convert(FRAME[["pet", "tea", "sex"]])
    typology = frame.mca().cluster(3).name_clusters({2: "Cat people"})
    found = as_pandas(frame.mca.tabulate("sex", by=typology).groups).reset_index()
    found = found.query("category == 'f' and by == 'cluster'")
    assert found["group"].tolist() == ["1", "2. Cat people", "3"]
    assert found["base"].tolist() == list(typology.sizes["count"])


def test_an_expression_makes_groups():
    found = pl.from_pandas(FRAME).mca.tabulate("pet", by=pl.col("unit") > 9).groups
    assert found.select("by", "group", "base").row(1) == ("unit", "True", (FRAME["unit"] > 9).sum())


def test_by_default_it_takes_what_holds_answers():
    frame = FRAME[["pet", "sex", "w", "hours"]].assign(
        id=range(len(FRAME)), remark=[f"remark {at}" for at in range(len(FRAME))]
    )
    tabs = frame.mca.tabulate(by="sex", weights="w")
    assert set(flat(tabs.totals)["variable"]) == {"pet"}
    assert set(flat(tabs.means)["variable"]) == {"hours"}
    assert "Left out as an identifier: id." in tabs.notes
    assert "remark 1" not in str(tabs)


def test_empty_and_small_groups_are_noted():
    groups = pd.Categorical(["few"] * 12 + ["most"] * 888, ["few", "most", "nobody"])
    tabs = FRAME.assign(g=groups).mca.tabulate("pet", by="g")
    assert set(flat(tabs.groups)["group"]) == {"few", "most"}
    assert tabs.groups["share"].notna().all()
    assert tabs.groups["p_value"].isna().all()
    assert "“nobody” is empty" in tabs.notes[0]
    assert "“few” has an effective base under 30" in tabs.notes[1]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"by": "hours"}, "makes at least [0-9]+ groups"),
        ({"by": ("unit", "stars")}, "makes at least [0-9]+ groups"),
        ({"by": "remark"}, "too many different groups"),
        ({"columns": "remark"}, "as free text"),
        ({"by": ["sex", "sex"]}, "twice"),
        ({"by": "Sex"}, "did you mean 'sex'"),
        ({"nets": {"tea": {"Any": ["gren"]}}}, "no answer of 'tea'; did you mean 'green'"),
        ({"nets": {"tea": {"Any": []}}}, "names no answer"),
        ({"nets": {"tea": {"green": ["green"]}}}, "an answer's name"),
        ({"nets": {"pet": {"Any": ["cat"]}}}, "not tabulated"),
        ({"nets": {"tea": "top2"}}, "no scale"),
        ({"nets": "top3"}, "nets must be"),
        ({"where": {"sex": ["F"]}}, "no answer of 'sex'"),
        ({"where": {"unit": [1], "stratum": [2]}}, "nobody gave those answers"),
        ({"where": "sex"}, "must be a dict"),
        ({"level": 95}, "level must be"),
        ({"adjust": "sidak"}, "not known"),
        ({"non_answers": True}, "not known"),
        ({"weights": np.zeros(900)}, "no row counts"),
        ({"weights": np.full(900, 1e-200)}, "too close to 0"),
        ({"wieghts": "w"}, "did you mean 'weights'"),
    ],
)
def test_bad_input_names_its_cause(options, cause):
    frame = FRAME.assign(remark=[f"remark {at}" for at in range(len(FRAME))])
    with pytest.raises(fs.FramestatError, match=cause):
        fs.tabulate(frame, **{"columns": "tea", **options})
