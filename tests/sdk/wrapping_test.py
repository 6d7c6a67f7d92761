"""A bundle that wraps another changes some of its rules, for everybody, and leaves the rest."""

import unittest

from third_party import ThirdPartyTest


class Wrapping(ThirdPartyTest):
    def wrapper(self, deed, wraps="integers", lines="", name="outer"):
        return self.bundle(name, f"summary: {deed}\nwraps: [{wraps}]\n{lines}", library="wrapping")

    def test_it_builds_on_the_original_and_leaves_the_rest(self):
        arguments = self.wrapper("wraps a product")
        self.assertEqual(self.output(*arguments, "{a = 2 * 3, b = 2 + 3, c = 2.0 * 3.0}"),
                         "{a=7, b=5, c=6.0} : {a:Int, b:Int, c:Real}")

    def test_what_it_brings_again_replaces_the_original(self):
        self.assertEqual(self.output(*self.wrapper("replaces a product"), "2 * 3"), "7 : Int")
        arguments = self.wrapper("replaces a form")
        self.assertEqual(self.output(*arguments, "1 + 2"), "14 : Int")
        self.assertNotIn("hide", self.output("bundles", *arguments[1:]))

    def test_it_replaces_one_overload_of_a_library_function(self):
        arguments = self.wrapper("replaces a function", wraps="numbers")
        self.assertEqual(self.output(*arguments, "{a = abs(-1), b = abs(-1.0)}"), "{a=7, b=1.0} : {a:Int, b:Real}")

    def test_the_change_holds_in_the_source_of_a_bundle(self):
        self.source_bundle("areas", "let area = fun(n:Int):Int is n * n", "area", "requires: [integers, functions]")
        self.assertEqual(self.output(*self.wrapper("wraps a product"), "--enable", "areas", "area(3)"), "10 : Int")

    def test_a_lazy_wrapper_loads_with_what_it_wraps(self):
        arguments = self.wrapper("wraps a cast", wraps="casts", lines="requires: [integers]\nlazy: true")
        self.assertEqual(self.output(*arguments, '"1"%Int'), "2 : Int")
        self.assertNotIn("outer.so", self.run_program(*arguments, "-v", "1").stderr)

    def test_its_interface_serves_the_wrapped_syntax_and_other_bundles(self):
        program = "[(fun():Int is 1)(), (recfun f():Int is 1)(), object({m = method():Int is 1}).m()]"
        self.assertEqual(self.output(*self.wrapper("wraps functions", wraps="functions"), program), "[2, 2, 2] : [Int]")

    def test_a_wrapper_may_wrap_another(self):
        self.wrapper("wraps a product", name="inner")
        self.assertEqual(self.output(*self.wrapper("wraps a product", wraps="inner"), "2 * 3"), "8 : Int")
        arguments = self.wrapper("wraps a product", wraps="exact")
        self.assertEqual(self.output(*arguments, "4294967296 * 2 + 18446744073709551616"), "18446744082299486209 : Int")

    def test_two_that_change_one_rule_are_refused(self):
        for deed, wraps in (("wraps a product", "integers"), ("replaces a product", "integers"),
                            ("replaces a form", "integers"), ("wraps functions", "functions")):
            with self.subTest(deed):
                self.wrapper(deed, wraps, name="rival")
                self.assert_refused([*self.wrapper(deed, wraps), "--enable", "rival"], "`outer`", "`rival`", "`wraps`")

    def test_it_cannot_change_what_it_does_not_wrap(self):
        self.assert_refused(self.wrapper("wraps a product", wraps="reals", lines="requires: [integers]"),
                            "`outer`", "`*`", "`integers`", "`wraps`")
        self.assert_refused(self.wrapper("wraps a cast"), "`outer`", "_ % <type>")
        self.assert_refused(self.wrapper("wraps an operator's form"), "`outer`", "overloads")

    def test_it_requires_what_it_wraps(self):
        self.assert_refused(self.wrapper("nothing", wraps="nonesuch"), "`outer`", "`nonesuch`")
        self.assert_refused(self.wrapper("nothing", wraps="outer"), "cycle")
        arguments = self.wrapper("wraps a cast", wraps="casts", lines="requires: [integers]")
        self.assert_refused([*arguments, "--disable", "casts"], "`outer`")

    def test_an_interface_that_is_in_use_cannot_be_replaced(self):
        self.assert_refused(self.wrapper("widens", lines="requires: [reals]"), "`outer`", "`integers`", "already")

    def test_a_wider_int_that_brings_no_arithmetic_is_refused_and_never_misread(self):
        arguments = self.wrapper("widens")
        self.assertEqual(self.output(*arguments, "huge%String"), '"1000000000000000000000" : String')
        self.assertEqual(self.output(*arguments, "huge = 1 or huge isin 1..2"), "false : Bool")
        for program in ("huge + 1", "if huge < 1 then 1 else 2 end", "huge%Real", "sum of [huge]", "avg of [huge]",
                        "max of [1, huge]", "median of [huge]", "select n from n in [1, huge] order by n", "abs(huge)",
                        "sqrt(huge)", "pow(huge, 1)", "[1][huge]", "1..huge", "(fun(n:Int):Int is n)(huge) * 2",
                        "let n = var huge; while !n > 0 do n := !n - 1 end"):
            with self.subTest(program):
                self.assert_fails([*arguments, program], "RuntimeError", "64 bits")


if __name__ == "__main__":
    unittest.main()
