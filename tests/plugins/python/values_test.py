"""Programs, their arguments and results, their errors, and functions in both directions."""

import pickle
import threading

import manuzio
import numpy
import pandas
import pytest


@pytest.mark.parametrize(
    "value",
    [None, True, -2**63, 0.1, 'a") + 1\n\0é', [], [[], [1]], {"a": 1, "b": {"c": [None, "x"]}},
     [{"a": None, "b": 1}, {"a": "x", "b": None}]],
)
def test_a_value_comes_back_as_it_went(language, value):
    back = language.eval("x", x=value)
    assert back == value and isinstance(back, type(value))


def test_an_int_of_any_size_passes_where_the_variant_has_it():
    with manuzio.Interpreter(config="exact") as exact:
        assert exact.eval("[x + 1, -x, x / x]", x=10**5000) == [10**5000 + 1, -10**5000, 1]
        frame = exact.frame("[{a = 1, b = 1}, {a = nil, b = 2}, {a = x, b = 3}]", x=2**64)
        assert frame["a"].tolist() == [1, None, 2**64] and str(frame["b"].dtype) == "int64"


def test_other_sequences_and_numbers_pass_as_the_plain_ones(language):
    assert language.eval("x", x=(1, numpy.int32(2))) == [1, 2]
    assert language.eval("x", x=[range(2), numpy.arange(1)]) == [[0, 1], [0]]
    assert language.eval("x", x=pandas.Series([0.5, numpy.nan])) == [0.5, None]
    table = pandas.DataFrame({"a": [1, 2], "b": pandas.Categorical(["x", None])})
    assert language.eval("x", x=table) == [{"a": 1, "b": "x"}, {"a": 2, "b": None}]
    assert language.eval("source", source="e\u0301") == "é"


@pytest.mark.parametrize(
    "value, words",
    [(object(), "`object` has no Manuzio type"), (b"x", "`bytes`"), ({1}, "`set`"), (len, "`define`"),
     (2**63, "64 bits"), (float("nan"), "NaN"), ("\ud800", "surrogate"), ({1: 2}, "keys"),
     (numpy.datetime64("1616-04-23"), "datetime64"), ([1, "a"], "mixes types: it has both `Int` and `String`"),
     ([1, True], "mixes"), ([1, 2.5], "mixes"), ([{"a": 1}, {"b": 1}], "mixes"), ([[1], ["a"]], "mixes")],
)
def test_a_value_without_a_type_is_refused(language, value, words):
    with pytest.raises(TypeError, match=words) as caught:
        language.eval("let kept = 1", x=value)
    assert caught.value.kind == "TypeClashError"
    with pytest.raises(manuzio.Error, match="no name `kept`"):
        language.eval("kept")


def test_nesting_has_an_end_both_ways(language):
    ring = []
    ring.append(ring)
    with pytest.raises(manuzio.Error, match="hold itself"):
        language.eval("x", x=ring)
    with pytest.raises(manuzio.Error, match="LimitError"):
        language.eval("[" * 300 + "1" + "]" * 300)


def test_declarations_last_and_arguments_do_not(language):
    assert language.eval("let x = 1") is None
    assert language.eval("type N = Int; let y:N = x + z; let f = fun():Int is x; y", x=10, z=20) == 30
    assert language.eval("let n:N = 0; [x, y, f()]") == [1, 30, 10]
    with pytest.raises(manuzio.Error, match="no name `z`"):
        language.eval("z")
    with pytest.raises(manuzio.Error, match="zero"):
        language.eval("let before = var z; 1 / 0; let after = 1", z=5)
    assert language.eval("before := !before + 1; !before") == 6
    with pytest.raises(manuzio.Error, match="no name `after`"):
        language.eval("after")


def test_an_error_has_its_kind_and_report_and_can_be_pickled(language):
    with pytest.raises(manuzio.Error) as caught:
        language.eval("1 +\n  lowr")
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.kind, error.message) == ("SemanticError", "there is no name `lowr`")
        assert str(error) == error.report and "<eval>:2:3" in error.report and "`lower`" in error.report


def test_the_language_is_chosen_as_on_the_command_line():
    assert manuzio.Interpreter("calculator").eval("(1 + 2) * 3") == 9
    assert "dates" in manuzio.Interpreter(enable=["dates"]).bundles
    assert "osf" not in manuzio.Interpreter(disable="osf, dl").bundles
    with pytest.raises(manuzio.Error, match="ConfigError"):
        manuzio.Interpreter(enable=["nonesuch"])
    with pytest.raises(TypeError, match="type for a `list`"):
        manuzio.Interpreter("calculator").eval("1", x=[1])


def test_the_limits_hold_for_each_call():
    limited = manuzio.Interpreter(time_limit=0.2)
    with pytest.raises(manuzio.Error, match="LimitError.*0.2 s"):
        limited.eval("while true do 1 end")
    assert limited.eval("1") == 1
    small = manuzio.Interpreter(memory_limit="8MiB")
    with pytest.raises(manuzio.Error, match="8 MiB"):
        small.eval("let a = [1];" + "let a = [a, a];" * 40 + "a")


def test_a_program_prints_to_pythons_output(language, capsys):
    language.eval('output "è"; output [1]')
    assert capsys.readouterr().out == "è\n[1]\n"


def test_a_value_of_another_type_stays_in_its_interpreter(language):
    pattern = language.eval("regexp /^a/")
    assert isinstance(pattern, manuzio.Value) and repr(pattern) == f"{pattern} : Regexp"
    assert language.eval('"ab" ~ p', p=pattern) is True
    assert language.eval("fun(x:Real):Real is x / 2.0")(3) == 1.5
    with pytest.raises(manuzio.Error, match="another interpreter"):
        manuzio.Interpreter().eval("p", p=pattern)
    with pytest.raises(manuzio.Error):
        pattern(1)


def test_a_defined_function_is_a_function_of_the_language(language):
    calls = []
    language.define("note", lambda row, n: calls.append((row, n, threading.get_ident())), "Fun({a:Int}, Int):Command")
    language.eval("let f = note; select f({a = 1}, 2) from n in [1, 2]")
    assert calls == [({"a": 1}, 2, threading.get_ident())] * 2
    for answer in (1, 2):
        language.define("half", lambda n=answer: n, "Fun():Real")
        assert language.eval("half() / 2.0") == answer / 2
    language.define("apply", lambda f, n: f(n), "Fun(Fun(Int):Int, Int):Int")
    assert language.eval("apply(fun(n:Int):Int is n + 1, 1)") == 2


def test_a_calculator_gains_functions_with_its_first():
    calculator = manuzio.Interpreter(config="calculator", enable=[], disable=[])
    calculator.define("twice", lambda n: 2 * n, "Fun(Int):Int")
    assert calculator.eval("twice(21)") == 42


@pytest.mark.parametrize(
    "name, type, kind",
    [("a b", "Fun():Int", "Syntax"), ("let", "Fun():Int", "Syntax"), ("f", "Int", "TypeClash"),
     ("f", "Fun():Nonesuch", "Semantic"), ("f", "Fun():Int; 1", "Syntax")],
)
def test_a_bad_definition_is_refused(language, name, type, kind):
    with pytest.raises(manuzio.Error, match=kind):
        language.define(name, int, type)


def test_what_a_defined_function_raises_or_wrongly_returns_is_raised(language):
    language.define("inverse", lambda n: 1 // n if n < 2 else "one", "Fun(Int):Int")
    with pytest.raises(ZeroDivisionError):
        language.eval("inverse(0)")
    with pytest.raises(TypeError, match="(?s)String.*`inverse` returned"):
        language.eval("inverse(2)")
    assert language.eval("inverse(1)") == 1


def test_completion_and_help_are_those_of_the_repl(play):
    assert play.complete("size of concor") == ("concor", ["concordance"])
    assert play.complete("collection.plays.ti") == ("ti", ["title"])
    assert "text_analysis" in play.help("concordance")
    with pytest.raises(manuzio.Error, match="did you mean `phrase`"):
        play.help("phrse")


def test_pandas_and_ipython_are_optional(play, script):
    assert "needs pandas" in script("""
        import sys
        assert not {"pandas", "numpy", "IPython"} & set(sys.modules)
        sys.modules.update(pandas=None, numpy=None)
        corpus = manuzio.open("play")
        corpus.annotate(corpus.getall("LINE")[:1], "meter", ("a",))
        try:
            corpus.frame("1")
        except ImportError as error:
            print(error)
    """)
