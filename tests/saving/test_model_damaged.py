import copy
import io
import json
import pickle
import struct
import tracemalloc
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import framestat as fs
from framestat._saving.model.document import FORMAT_VERSION
from tests.fixtures.models import FOLDER, KINDS, SEGMENT_KINDS, expectations

SAVED = {kind: next(FOLDER.glob(f"format-*/{kind}.framestat")) for kind in KINDS | SEGMENT_KINDS}


def members_of(kind):
    with zipfile.ZipFile(SAVED[kind]) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def description_of(kind):
    return json.loads(members_of(kind)["model.json"])


def npy(array):
    content = io.BytesIO()
    np.save(content, array)
    return content.getvalue()


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("damaged") / "model.framestat"


@pytest.fixture(scope="module")
def altered(path):
    """A saved file with some members replaced, or dropped by None."""

    def write(kind, changes, compression=zipfile.ZIP_STORED):
        with zipfile.ZipFile(path, "w", compression) as archive:
            for name, content in (members_of(kind) | changes).items():
                if content is not None:
                    text = json.dumps(content) if isinstance(content, dict) else content
                    archive.writestr(name, text)
        return path

    return write


def assert_refused_or_usable(path):
    try:
        model = fs.load(path)
    except fs.FramestatError as error:
        message = str(error)
    else:
        message, has_segments = path.name, isinstance(model, fs.Typology | fs.TypingTool)
        texts = [repr(model), *getattr(model, "notes", ()), *getattr(model, "names", {}).values()]
        assert all(isinstance(text, str) for text in texts)
        assert has_segments or np.isfinite(model.total_variance)
        try:
            assert ("predict" if has_segments else "eigenvalues") in expectations(model)
        except (fs.FramestatError, fs.FramestatWarning):  # a renamed column or label, in new rows
            assert not isinstance(model, fs.CorrespondenceAnalysis)
    assert path.name in message
    assert "\n" not in message


def test_a_newer_format_asks_for_an_upgrade(altered):
    newer = {"format": "framestat model", "version": FORMAT_VERSION + 1}
    with pytest.raises(fs.FramestatError, match=r"newer framestat.*version \d.*upgrade"):
        fs.load(altered("mca", {"model.json": newer}))


@pytest.mark.parametrize(("kind", "entry"), [("ward", "typology"), ("typing_tool", "typing_tool")])
def test_segments_that_lost_their_entry_do_not_open_as_a_plain_analysis(kind, entry, altered):
    with pytest.raises(fs.FramestatError, match=f"{entry} is not an object.*damaged"):
        fs.load(altered(kind, {"model.json": description_of(kind) | {entry: None}}))


def test_entries_and_members_that_a_later_release_adds_are_ignored(altered):
    changes = {"model.json": description_of("mca") | {"later": 1}, "later.npy": b"?"}
    assert expectations(fs.load(altered("mca", changes))) == expectations(fs.load(SAVED["mca"]))


def test_a_file_that_was_zipped_again_opens(altered):
    again = fs.load(altered("specific", {}, zipfile.ZIP_DEFLATED))
    assert expectations(again) == expectations(fs.load(SAVED["specific"]))


@pytest.mark.parametrize(
    "note", [{"key": "long_gone", "values": {}}, {"key": "weightless", "values": {"n": 3}}]
)
def test_a_note_that_can_no_longer_be_worded_keeps_its_saved_text(note, altered, tmp_path):
    text = "Kept {{ as }} typed."
    description = description_of("mca") | {"notes": [{**note, "text": text}]}
    model = fs.load(altered("mca", {"model.json": description}))
    model.save(tmp_path / "again")
    assert model.notes == fs.load(tmp_path / "again").notes == (text,)
    assert text in model.summary()


@pytest.mark.parametrize("content", [b"a,b\n1,2\n", pickle.dumps({"a": 1}), b"PK"])
def test_another_kind_of_file_is_no_model(content, path):
    path.write_bytes(content)
    with pytest.raises(fs.FramestatError, match="not a saved model"):
        fs.load(path)


@pytest.mark.parametrize("description", [None, "[]", {"format": "other"}])
def test_another_archive_is_no_model(description, altered):
    with pytest.raises(fs.FramestatError, match="not a saved model"):
        fs.load(altered("mca", {"model.json": description}))


def test_an_absent_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(fs.FramestatError, match="no such file"):
        fs.load(tmp_path / "absent")
    with pytest.raises(fs.FramestatError, match="a folder"):
        fs.load(tmp_path)


@pytest.mark.parametrize(
    ("kind", "name", "content", "cause"),
    [
        ("mca", "model.json", "{", "model.json cannot be read"),
        ("mca", "model.json", "[" * 100_000, "model.json cannot be read"),
        ("mca", "model.json", '{"version": NaN}', "model.json cannot be read"),
        ("mca", "axes.npy", None, "'axes' is missing"),
        ("crosstab", "squared_weights.npy", None, "'squared_weights' is missing"),
        ("mca", "axes.npy", npy(np.array([[{}, {}], [{}, {}]])), "wrong type"),
        ("mca", "axes.npy", npy(np.eye(3)), "wrong shape"),
        ("mca", "axes.npy", npy(np.eye(2))[:-8], "wrong shape"),
        ("mca", "axes.npy", npy(np.full((2, 2), np.nan)), "not from"),
        ("mca", "axes.npy", npy(np.ones((2, 2))), "not orthogonal"),
        ("pcamix", "axes.npy", npy(np.zeros((2, 2))), "singular"),
        ("pca", "axis_sums.npy", npy(np.array([0.5, 1.5])), "does not decrease"),
        ("pca", "axis_sums.npy", npy(np.array([1.0, -1.0])), "not from"),
        ("pca", "items/covariances.npy", npy(np.zeros((2, 2))), "do not match"),
        ("contingency", "table.npy", npy(np.zeros((5, 5))), "empty row"),
        ("contingency", "table.npy", npy(np.ones((5, 5))), "not those of the table"),
        ("latent", "typology/chances.npy", None, "'typology/chances' is missing"),
        ("latent", "typology/shares.npy", npy(np.full((3, 1), 0.5)), "do not add up"),
        ("latent", "typology/variances.npy", npy(np.zeros((3, 1))), "not from"),
        ("ward", "typology/centres.npy", npy(np.zeros((4, 2))), "wrong shape"),
        ("ward", "typology/tree/pairs.npy", npy(np.zeros((29, 2), int)), "tree is not whole"),
        ("typing_tool", "typing_tool/points.npy", npy(np.zeros((2, 3))), "wrong shape"),
        ("typing_tool", "typing_tool/confusion.npy", npy(np.zeros((3, 3))), "tried on nobody"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_bad_member_is_named(kind, name, content, cause, altered):
    with pytest.raises(fs.FramestatError, match=f"{cause}.*damaged"):
        fs.load(altered(kind, {name: content}))


def peak_memory_of_refusing(path, cause):
    tracemalloc.start()
    try:
        with pytest.raises(fs.FramestatError, match=cause):
            fs.load(path)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_declared_shape_is_not_allocated(altered):
    header = io.BytesIO()
    shape = {"descr": "<f8", "fortran_order": False, "shape": (10**9,)}
    np.lib.format.write_array_header_1_0(header, shape)
    path = altered("mca", {"axis_sums.npy": header.getvalue() + bytes(8)})
    assert peak_memory_of_refusing(path, "wrong shape") < 2**21


def test_a_zip_bomb_is_not_unpacked_even_if_it_hides_its_size(altered):
    size = 30 * 2**20
    path = altered("mca", {"model.json": b" " * size}, zipfile.ZIP_DEFLATED)
    assert peak_memory_of_refusing(path, "far more than its size") < 2**21
    path.write_bytes(path.read_bytes().replace(struct.pack("<I", size), struct.pack("<I", 99)))
    assert peak_memory_of_refusing(path, "cannot be read") < 2**21


def test_a_method_that_unpacks_without_bound_is_refused(altered):
    with pytest.raises(fs.FramestatError, match="other than deflate"):
        fs.load(altered("mca", {}, zipfile.ZIP_BZIP2))


def test_a_file_cut_off_anywhere_is_refused(path):
    content = SAVED["specific"].read_bytes()
    for length in range(0, len(content), 97):
        path.write_bytes(content[:length])
        with pytest.raises(fs.FramestatError, match="cannot read"):
            fs.load(path)


def test_a_changed_byte_is_refused_or_changes_nothing(path):
    content, random = SAVED["pca"].read_bytes(), np.random.default_rng(0)
    fs.load(SAVED["pca"]).save(path)
    expected, refused = path.read_bytes(), 0
    for position in random.choice(len(content), 600, replace=False):
        changed = bytearray(content)
        changed[position] ^= int(random.integers(1, 256))
        path.write_bytes(changed)
        try:
            model = fs.load(path)
        except fs.FramestatError:
            refused += 1
        else:
            model.save(path)
            assert path.read_bytes() == expected
    assert refused > 400


def places(value, place=()):
    if place:
        yield place
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*place, key))


ODD_VALUES = [None, True, False, -1, 0, 1, 10**30, 10**400, 0.5, 1e308, "", "a", "q2", "\ud800"]


@settings(max_examples=150)
@given(st.sampled_from(list(SAVED)), st.data())
def test_any_altered_entry_is_refused_or_leaves_a_usable_model(altered, kind, data):
    description = description_of(kind)
    *parents, last = data.draw(st.sampled_from(list(places(description))))
    holder = description
    for key in parents:
        holder = holder[key]
    holder[last] = copy.copy(data.draw(st.sampled_from([*ODD_VALUES, [], {}, [[]], ["a", "a"]])))
    assert_refused_or_usable(altered(kind, {"model.json": description}))


@settings(max_examples=80)
@given(st.sampled_from(list(SAVED)), st.data())
def test_any_altered_array_is_refused_or_leaves_a_usable_model(altered, kind, data):
    members = members_of(kind)
    name = data.draw(st.sampled_from(sorted(set(members) - {"model.json"})))
    array = np.load(io.BytesIO(members[name]))
    odd = [0, 1, -1, 1e-320, 1e-99, 1e99, 1e200, np.inf] if array.dtype == float else [0, 1, -1]
    where = data.draw(st.integers(0, array.size - 1) | st.just(slice(None)))
    array.reshape(-1)[where] = data.draw(st.sampled_from(odd))
    assert_refused_or_usable(altered(kind, {name: npy(array)}))
