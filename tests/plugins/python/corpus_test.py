"""Importing, objects, frames and annotations."""

import copy
import os
import pickle
import shutil
from pathlib import Path

import manuzio
import pandas
import pytest
from conftest import EXAMPLES


def test_importing_is_quiet_and_takes_the_commands_options(capfd):
    shutil.copytree(EXAMPLES / "verse", "verse")
    corpus = manuzio.import_texts("verse", Path("verse").glob("a*"))
    assert corpus.path.name == "verse.mzdb" and "1 work" in corpus.report and capfd.readouterr() == ("", "")
    Path("verse/bad.xml").write_text("<TEI")
    with pytest.raises(manuzio.Error, match="ImportError"):
        manuzio.import_texts("verse", "verse", update=True)
    manuzio.import_texts("verse", "verse", update=True, skip_bad=True)
    assert corpus.getall("WORK").title == ["An Almanac in Couplets", "The Last Ferry"]

    Path("old.dat").write_bytes("L'città".encode("latin1"))
    words = manuzio.import_texts("old", "old.dat", format="text", encoding="latin1", language="it").getall("WORD")
    assert words[-1].text == "città"


def test_opening_creates_nothing_and_survives_a_change_of_folder(play, monkeypatch):
    with pytest.raises(manuzio.Error, match="DatabaseError"):
        manuzio.open("absent.mzdb")
    assert not Path("absent.mzdb").exists()
    os.mkdir("elsewhere")
    monkeypatch.chdir("elsewhere")
    play.annotate(play.getall("LINE")[0], "meter", "a")
    assert pickle.loads(pickle.dumps(play)).getall("LINE")[0].meter == "a"


def test_an_object_has_its_fields_and_its_neighbours(play):
    speech = play.getall("SPEECH")[0]
    assert (speech.speaker, speech["speaker"], speech.type, speech.position) == ("CHORUS", "CHORUS", "SPEECH", 1)
    assert speech.text == play.eval("text of s", s=speech)
    assert speech.cite() == play.eval("cite(s)", s=speech) and play.collection.cite() is None
    assert speech.parent("play").title == "The Printer's Devil" and speech.parent("LINE") is None
    assert speech.lines == speech.getall("LINES") and speech.lines[0].overlapping("SPEECH")[0] == speech
    assert "speaker" in dir(speech) and repr(speech).startswith("<SPEECH 1 ")
    with pytest.raises(AttributeError, match="did you mean `speaker`"):
        speech.speeker
    with pytest.raises(manuzio.Error, match="no type `SPEACH`"):
        play.getall("SPEACH")


def test_objects_are_equal_by_identity(play):
    words = play.getall("WORD")
    assert len({words[0], words[0], play.eval("[w%TObject]", w=words[0])[0], copy.deepcopy(words[0])}) == 1
    assert words[0] != words[1] and words[0] != play.getall("LINE")[0] and words != play.getall("LINE")
    assert words[0] != manuzio.open("play").getall("WORD")[0]
    with pytest.raises(TypeError):
        pickle.dumps(words[0], 0)


def test_a_repetition_is_a_python_sequence(play):
    words = play.getall("WORD")
    listed = list(words)
    assert len(listed) == len(words) > 256 and [w.position for w in listed] == list(range(1, len(words) + 1))
    bounds = (None, -10**30, -3, 0, 5, 10**30)
    for part in (slice(a, b, step) for a in bounds for b in bounds for step in (None, 7, -2, 10**30)):
        assert list(words[part]) == listed[part]
    assert isinstance(words[::2], manuzio.Repetition) and words[-1] == listed[-1]
    assert words[3:].index(listed[5]) == 2 and listed[0] not in words[1:] and play.collection not in words
    assert words[:2].stem == ["Suppos", "a"] and words[:2].text == "Suppose a"
    assert play.eval("ws where underlying_text = t", ws=words[:9], t="shop") == words[2:3]
    with pytest.raises(IndexError):
        words[len(words)]


def test_masks_and_indices_lead_from_rows_to_objects(play):
    words = play.getall("WORD")
    table = words.frame("text")
    mask = table.text == "the"
    articles = play.eval('ws where underlying_text = "the"', ws=words)
    assert words[mask] == words[table.index[mask]] == words[list(mask.values)] == articles
    assert words[[2, -1, 2]] == [words[2], words[-1], words[2]] and len(words[[]]) == 0
    for bad in (mask[1:], [len(words)]):
        with pytest.raises(IndexError):
            words[bad]


def test_objects_of_a_replaced_work_are_refused():
    text = Path("a.txt")
    text.write_text("one two")
    words = manuzio.import_texts("a", text).getall("WORD")
    first = words[0]
    text.write_text("three")
    with pytest.raises(manuzio.Error, match="update=True"):
        manuzio.import_texts("a", text)
    manuzio.import_texts("a", text, update=True)
    for use in (words.frame, lambda: first.text, lambda: words.frame("position")):
        with pytest.raises(manuzio.Error, match="replaced"):
            use()


def test_a_frame_of_objects_agrees_with_the_objects(play):
    words = play.getall("WORD")
    for part in (words, words[5:200:3], words[:0]):
        frame = part.frame("text", "stem", "position", "place", who="SPEECH.speaker")
        assert list(frame.columns) == ["text", "stem", "position", "place", "who"]
        expected = [[w.text, w.stem, w.position, w.cite(), w.parent("SPEECH").speaker] for w in part]
        assert frame.values.tolist() == expected
    assert list(map(str, frame.dtypes)) == ["category", "category", "int64", "category", "category"]
    assert words.frame("text").text.cat.categories.is_monotonic_increasing
    with pytest.raises(manuzio.Error, match="did you mean `stem`"):
        words.frame("stme")


def test_a_method_that_reads_more_than_one_attribute_is_asked_for_each_object(play):
    play.eval("alter schema type WORD add attributes at : Fun():String is self.stem + (position of self)%String end")
    words = play.getall("WORD")
    assert words.frame("at")["at"].tolist() == words.at


def test_a_frame_follows_references_and_shows_annotations(treebank):
    words = treebank.getall("WORD")
    treebank.annotate(words[:2], "lemma", ["novum", None])
    frame = words.frame("lemma", "governor.lemma", "@Case").astype(object).replace({float("nan"): None})
    assert frame.values.tolist() == [[w.lemma, w.governor and w.governor.lemma, w.attr("Case")] for w in words]
    assert frame.lemma[:2].tolist() == ["novum", None]
    assert list(words.frame().columns[:3]) == ["text", "form", "lemma"]


def test_a_frame_of_a_result_has_a_type_for_each_column(play):
    rows = [{"n": 1, "x": 0.5, "b": True, "s": "a", "l": [1]}, {"n": 2, "x": 1.5, "b": False, "s": "a", "l": []}]
    frame = play.frame("rows", rows=rows)
    assert frame.to_dict("records") == rows
    strings = str(type(frame)({"s": ["a"]}).dtypes["s"])  # It is `object` before pandas 3.
    assert list(map(str, frame.dtypes)) == ["int64", "float64", "bool", strings, "object"]
    frame = play.frame("rows", rows=[*rows, None])
    assert list(map(str, frame.dtypes[:3])) == ["Int64", "float64", "boolean"] and frame.iloc[2].isna().all()
    assert list(play.frame("frequencies(collection) where n < 0").columns) == ["form", "n"]
    assert play.frame("[3, 4]").value.tolist() == [3, 4] and play.frame("{a = 1}").shape == (1, 1)
    assert play.frame("nil").empty and "speaker" in play.frame("getall SPEECH of collection")
    assert play.frame('phrase(collection, "my love")').value[0].text == "My love"


def test_annotations_have_their_user_and_layer(play):
    with manuzio.open("play", user="ada", layer="draft") as draft:
        lines = draft.getall("LINE")
        draft.annotate(lines[:3], "meter", pandas.Series(["a", None, "c"], dtype="category"))
        draft.annotate([lines[4], lines[3]], "meter", iter("ed"))
        assert lines[:5].meter == ["a", None, "c", "d", "e"]
        assert draft.eval("select [h.user, h.layer] from h in history meter of l", l=lines[0]) == [["ada", "draft"]]
    assert play.getall("LINE")[0].meter is None


def test_a_plural_attribute_takes_repetitions(play):
    sentences = play.getall("SENTENCE")
    play.annotate([sentences[:2]], "comment", ["both"])
    assert sentences[:2].comment == "both"
    with pytest.raises(manuzio.Error, match="list of those"):
        play.annotate(sentences[:1], "comment", ["one"])


def test_declaring_adds_the_attribute_in_the_same_transaction(play):
    words = play.getall("WORD")[:2]
    for label, values in (("gloss", ["a", 1]), ("gloss", [None, None]), ("stem", "ab"), ("a b", "ab"), ("@a", "ab"),
                          ("gloss", [{"a b": 1}] * 2)):
        with pytest.raises(manuzio.Error):
            play.annotate(words, label, list(values), declare=True)
    assert not hasattr(words[0], "gloss") and not hasattr(manuzio.open("play").getall("WORD")[0], "gloss")
    with pytest.raises(manuzio.Error, match="declare=True"):
        play.annotate(words, "gloss", ["a", None])
    play.annotate(words, "gloss", [{"sense": 1, "of": words[1]}, None], declare=True)
    assert manuzio.open("play").getall("WORD")[0].gloss["of"].text == "a"


@pytest.mark.parametrize(
    "values, kind, words",
    [(["a", "b"], ValueError, "2, is not the number of targets, 3"), (["a"] * 4, ValueError, "4, is not"),
     (["a", "b", 3], TypeError, "(?s)Int.*index 2"), (["a", "b", object()], TypeError, "no Manuzio type"),
     ("abc", TypeError, "a list"), ({"a", "b", "c"}, TypeError, "a list")],
)
def test_bad_values_store_nothing(play, values, kind, words):
    lines = play.getall("LINE")[:3]
    with pytest.raises(kind, match=words) as caught:
        play.annotate(lines, "meter", values)
    assert isinstance(caught.value, manuzio.Error) and lines.meter == [None] * 3


def test_bad_targets_store_nothing(play):
    line = play.getall("LINE")[0]
    for other in (None, 1, play.getall("WORD")[0], manuzio.open("play").getall("LINE")[1]):
        with pytest.raises(manuzio.Error):
            play.annotate([line, other], "meter", ["a", "b"])
    play.annotate([], "meter", [])
    assert line.meter is None


def test_an_exception_in_a_defined_function_stores_nothing(play):
    play.define("scan", lambda line: {1: "a", 2: "b"}[line.position], "Fun(LINE):String")
    with pytest.raises(KeyError):
        play.eval("select annotate l set meter to scan(l) from l in getall LINE of collection")
    lines = play.getall("LINE")[:2]
    assert lines.meter == [None, None]
    play.eval("select annotate l set meter to scan(l) from l in ls", ls=lines)
    assert lines.meter == ["a", "b"]
