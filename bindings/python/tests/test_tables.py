import pickle
import xml.etree.ElementTree

import numpy as np
import pandas as pd
import pytest

import approxbayes as ab

FIXED = {"accept": 200, "adjust": "linear", "transform": "none"}
OBSERVED = {"s": 4, "t": 8}
pytestmark = pytest.mark.filterwarnings("error::approxbayes.AbcWarning")


@pytest.fixture(scope="module")
def fit(sims):
    return ab.infer(sims, "a", OBSERVED, **FIXED)


def test_the_default_gives_the_numbers_of_the_command_line(sims, command_line, tmp_path):
    sims.to_csv(tmp_path / "t.csv", index=False)
    expected = command_line("infer", tmp_path / "t.csv", "--params", "a", "--observed", "s=4,t=8")
    assert ab.infer(sims, "a", OBSERVED).summary["parameters"] == expected["parameters"]


FORMS = {
    "arrays": lambda d: (d[["s", "t"]].to_numpy(), d["a"].to_numpy(), np.array([4, 8])),
    "a cube in Fortran's order": lambda d: (np.asfortranarray(d[["s", "t"]].to_numpy()[:, :, None]), d[["a"]], [4, 8]),
    "lists": lambda d: (d[["s", "t"]].values.tolist(), d["a"].tolist(), (4, 8)),
    "frames": lambda d: (d[["s", "t"]], d["a"], pd.Series(OBSERVED)),
    "parameters in both": lambda d: (d, d[["a"]], pd.DataFrame([OBSERVED])),
    "one name for two things": lambda d: (d[["s", "t"]], d[["a"]].rename(columns={"a": "s"}), OBSERVED),
    "joined on an id": lambda d: (
        d[["s", "t"]].assign(id=d.index), d[["a"]].assign(id=d.index)[::-1].reset_index(drop=True), OBSERVED
    ),
    "a dict": lambda d: (d.to_dict("list"), ["a"], OBSERVED),
    "records": lambda d: (d.to_dict("records"), "a", OBSERVED),
    "a structured array": lambda d: (d.to_records(index=False), "a", OBSERVED),
    "unused columns": lambda d: (
        d.assign(**{"größe, 'x'": "é", "day": pd.Timestamp(2020, 1, 1), "n": pd.array([None] * len(d), "Int64")}),
        "a",
        OBSERVED,
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_gives_the_same(form, sims, fit):
    other = ab.infer(*FORMS[form](sims), **FIXED)
    assert [other[name] for name in other.parameters] == [fit["a"]]


def test_an_order_that_is_guessed_warns_or_is_refused(sims, fit):
    with pytest.warns(ab.AbcWarning, match="in the order s, t") as caught:
        assert ab.infer(sims, "a", [4, 8], **FIXED)["a"] == fit["a"]
    assert (caught[0].filename, caught[0].message.code) == (__file__, "matched-by-position")
    with pytest.raises(ab.InputError, match="same index in different orders"):
        ab.infer(sims[["s"]], sims[["a"]][::-1], {"s": 4})
    with pytest.raises(ab.InputError, match="must be 2"):
        ab.infer(sims[["s", "t"]].to_numpy(), sims["a"], [4])


def test_several_observations_give_a_list(sims, fit):
    fits = ab.infer(sims, "a", pd.DataFrame({"s": [6, 4], "t": [12, 8]}, index=["far", "near"]), **FIXED)
    assert [each.label for each in fits] == ["far", "near"]
    assert fits[1].sample == fit.sample
    assert "near" in repr(fits[1]) and "far" not in repr(fits[1])


def test_the_engine_s_warnings_and_errors_are_python_s(sims):
    with pytest.warns(ab.AbcWarning) as caught:
        outside = ab.infer(sims, "a", {"s": 40}, **FIXED)
    assert "observed-outside-simulations" in [each.message.code for each in caught]
    assert "Warning [observed-outside-simulations]" in repr(outside)
    with pytest.raises(ValueError, match='^unknown key "tolerence". Did you mean "tolerance"'):
        ab.infer(sims, "a", OBSERVED, tolerence=0.1)


def test_a_result_converts_plots_and_outlives_its_files(fit, tmp_path, monkeypatch):
    fit = pickle.loads(pickle.dumps(fit))
    draws, sample = fit.to_frame(), fit.to_frame(weighted=True)
    # Four standard errors of 4,000 draws.
    assert draws["a"].mean() == pytest.approx(fit["a"].mean, abs=4 * fit["a"].sd / 63)
    assert np.average(sample["a"], weights=sample["weight"]) == pytest.approx(fit["a"].mean)
    xs, ys = fit.plot().axes[0].lines[0].get_data()
    assert xs[np.argmax(ys)] == pytest.approx(fit["a"].mode, abs=xs[1] - xs[0])
    opened = []
    monkeypatch.setattr("webbrowser.open", opened.append)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    page = fit.report()
    assert opened == [page.as_uri()] and "<svg" in page.read_text(encoding="utf-8")
    monkeypatch.setattr("approxbayes._plots.has_matplotlib", lambda: False)
    fit.plot().savefig(tmp_path / "f.svg")
    assert "prior and posterior of a" in "".join(xml.etree.ElementTree.parse(tmp_path / "f.svg").getroot().itertext())


def test_models_are_a_column_labels_or_tables(sims, command_line, tmp_path):
    labelled = sims[["s"]].assign(model=np.where(sims["a"] < 4, "low", "high"))
    labelled.to_csv(tmp_path / "t.csv", index=False)
    flags = ["--model-column", "model", "--observed", "s=4", "--accept", "300", "--cases", "4"]
    expected = command_line("choose", tmp_path / "t.csv", *flags)["models"]
    tables = {name: own[["s"]] for name, own in labelled.groupby("model")}
    for table, models in [(labelled, "model"), (sims[["s"]].to_numpy(), labelled["model"]), (tables, None)]:
        choice = ab.choose(table, models, {"s": 4} if models is None else [4], accept=300, cases=4)
        assert choice.probabilities == pytest.approx({name: own["probability"] for name, own in expected.items()})
    assert choice.to_frame().set_index("model")["probability"].idxmax() == choice.best
    assert [bar.get_width() for bar in choice.plot().axes[0].patches] == list(choice.probabilities.values())


def test_validation_is_the_command_line_s(sims, command_line, tmp_path):
    sims.to_csv(tmp_path / "t.csv", index=False)
    expected = command_line("validate", tmp_path / "t.csv", "--params", "a", "--cases", "30", "--accept", "200")
    found = ab.validate(sims[["s", "t"]], sims[["a"]], cases=30, accept=200)
    assert found.summary["parameters"] == expected["parameters"]
    cases = found.to_frame()
    assert found.coverage("a") == pytest.approx(cases["truth"].between(cases["lower95"], cases["upper95"]).mean())
    assert len(found.plot().axes[0].lines[0].get_xdata()) == 30


def test_a_missing_or_old_java_says_how_to_mend_it(sims, monkeypatch, tmp_path):
    monkeypatch.setenv("JAVA_HOME", str(tmp_path))
    with pytest.raises(ab.JavaNotFoundError, match="has no bin/java.*Install it"):
        ab.infer(sims, "a", OBSERVED)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "java").write_text("#!/bin/sh\necho UnsupportedClassVersionError >&2; exit 1\n")
    (tmp_path / "bin" / "java").chmod(0o755)
    monkeypatch.setenv("ABC_CACHE", str(tmp_path))
    with pytest.raises(ab.JavaNotFoundError, match="Java 17 or newer.*UnsupportedClassVersionError"):
        ab.infer(sims, "a", OBSERVED)
