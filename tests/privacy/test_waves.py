"""Nothing that one person typed reaches a tracker's outputs, or the scores of a wave."""

import framestat as fs
from framestat._cli import main
from tests.privacy.marked import marked_export, marks_in, marks_of


def test_a_tracker_shows_no_mark(tmp_path):
    tracker = fs.waves([marked_export(seed=seed) for seed in (3, 4)])
    tracker.brief(tmp_path / "brief.html").write(tmp_path / "brief.pptx")
    tracker.save(tmp_path / "codebook.toml")
    tracker.mca().save(tmp_path / "model.framestat")
    assert not marks_in(tmp_path)
    assert not marks_of(" ".join([repr(tracker), *tracker.notes, tracker.matches.to_csv()]))


def test_nor_do_scores_and_their_warnings(tmp_path, capsys):
    model, wave, scores = (tmp_path / x for x in ("model.framestat", "wave.csv", "scores.csv"))
    fs.questionnaire(marked_export(seed=3)).mca().cluster(3).save(model)
    marked_export(seed=4).to_csv(wave, index=False)
    assert main(["score", str(model), str(wave), "-o", str(scores), "--quiet"]) == 0
    assert not marks_in(scores) | marks_of(capsys.readouterr().err)
