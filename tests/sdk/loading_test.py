import shutil
import subprocess
import unittest
from pathlib import Path

from program import IS_POSIX, MANUZIO
from third_party import ThirdPartyTest


class Loading(ThirdPartyTest):
    def test_a_bundle_for_another_sdk_is_refused_before_it_runs(self):
        done = self.assert_refused(self.bundle("old", library="other_sdk"), "`old`", "old.so", "version 99")
        self.assertEqual(done.stdout, "")

    def test_no_library_is_sought_in_the_current_folder(self):
        for name in ("libstdc++.so.6", "libicuuc.so.72"):
            self.write(name, "a stranger's file")
        self.assertEqual(self.output("eval", 'upper("é")'), '"É" : String')

    def copy_of_the_build(self):
        built = Path(MANUZIO).parent.parent
        for part in ("bin", "lib", "share"):
            shutil.copytree(built / part, self.folder / part, symlinks=True)
        return lambda program: subprocess.run(
            ["bin/manuzio", "eval", program], cwd=self.folder, capture_output=True, text=True, check=False
        )

    def test_a_companion_is_needed_only_when_it_is_used(self):
        evaluate = self.copy_of_the_build()
        (self.folder / "lib/manuzio/bundles/strings/conversions.so").unlink()
        self.assertEqual(evaluate('upper("a")').stdout, '"A" : String\n')
        self.assertRegex(evaluate('upper("é")').stderr, "ConfigError.*conversions.so")

    def test_an_edited_standard_variant_is_read_again(self):
        evaluate = self.copy_of_the_build()
        variant = self.folder / "share/manuzio/config/standard.yaml"
        variant.write_text(variant.read_text().replace("  - blocks\n", "  - nonesuch\n"))
        self.assertRegex(evaluate("1").stderr, r"standard.yaml:\d+:5: ConfigError.*`nonesuch`")

    def test_the_index_of_manifests_changes_nothing(self):
        self.copy_of_the_build()

        def listing():
            return subprocess.check_output(["bin/manuzio", "bundles", "--format", "json"], cwd=self.folder, text=True)

        indexed = listing()
        index = self.folder / "lib/manuzio/bundles.index"
        index.write_bytes(index.read_bytes()[:5000])
        self.assertEqual(listing(), indexed)
        manifest = self.folder / "lib/manuzio/bundles/blocks/bundle.yaml"
        manifest.write_text(manifest.read_text().replace("summary: ", "summary: Edited. "))
        self.assertIn("Edited. ", listing())
        edited = listing()
        index.unlink()
        self.assertEqual(listing(), edited)

    def test_a_library_that_is_no_bundle(self):
        done = self.assert_refused(self.bundle("stray", library="no_bundle"), "stray.so", "register_bundle")
        self.assertEqual(done.stdout, "")

    def test_a_missing_symbol(self):
        self.assert_refused(self.bundle("needy", library="unresolved"), "`needy`", "needy.so", "absent_function")

    def test_a_library_that_is_cut_short_or_missing(self):
        arguments = self.bundle("cut")
        library = self.folder / "own/cut/cut.so"
        whole = library.read_bytes()
        # Only Linux's side knows where a library ends.
        for size in (0, 20) if IS_POSIX else (0, 20, 3000, len(whole) // 2, len(whole) - 100):
            with self.subTest(size):
                library.write_bytes(whole[:size])
                self.assert_refused(arguments, "`cut`", "cut.so")
        library.unlink()
        self.assert_refused(arguments, "`cut`", "cut.so", "missing")

    def test_a_registration_that_throws(self):
        self.assert_refused(self.bundle("clumsy", "summary: throws"), "`clumsy`", "clumsy.so", "out of ink")

    def test_a_slip_in_registration_is_named(self):
        for deed, words in (
            ("takes a real", ["`half`", "parameter 1", "`double`", "`Int`"]),
            ("takes a string", ["`half`", "parameter 1", "String", "`Int`"]),
            ("gives a truth value", ["`half`", "result", "`bool`", "`Int`"]),
            ("takes too few", ["`half`", "takes 0", "declared with 1"]),
            ("takes too many", ["`half`", "takes 2", "declared with 1"]),
            ("takes any type for an integer", ["`half`", "parameter 1", "`T`"]),
            ("gives any type", ["`half`", "`T`", "infer"]),
            ("overloads nothing", ["`half`", "defines it"]),
            ("negates a real", ["`- _`", "parameter 1"]),
            ("defines twice", ["`half`", "twice"]),
        ):
            with self.subTest(deed):
                arguments = self.bundle("clumsy", f"summary: {deed}\nrequires: [integers, functions]")
                self.assert_refused(arguments, "`clumsy`", *words)

    def test_a_form_that_cannot_be_read_is_named(self):
        for form in ("twice <block>", "twice <block> _", "twice( _ )", "twice <strng>", "twice  _", "<type> twice"):
            with self.subTest(form):
                self.assert_refused(self.bundle("odd", f'summary: "form {form}"'), f"`{form}`", "odd")
        self.assertEqual(self.output(*self.bundle("even", 'summary: "form twice <string>"'), "1"), "1 : Int")

    def test_a_lazy_manifest_that_omits_a_name_is_told_where(self):
        lines = "summary: defines half\nrequires: [integers, functions]\nlazy: true\nnames: [whole]"
        for program in ("half(2)", "whole"):
            arguments = [*self.bundle("shy", lines), program]
            self.assert_fails(arguments, "ConfigError", "bundle.yaml:6", "`half`", "`names`")

    def test_the_most_specific_overload_wins_and_a_tie_is_an_error(self):
        arguments = self.bundle("torn", "summary: ties\nrequires: [integers]")
        self.assertEqual(self.output(*arguments, "true meets 2"), "2 : Int")
        self.assert_fails([*arguments, "1 meets 2"], "TypeClashError", "several meanings")

    def test_an_interface_must_be_in_the_manifest(self):
        self.assert_refused(self.bundle("sly", "summary: ties"), "`sly`", "`integers`", "`requires`")

    def test_a_missing_dependency(self):
        self.assert_refused(self.bundle("lonely", "requires: [strigns]"), "`lonely`", "bundle.yaml", "`strings`")

    def test_a_cycle_is_shown(self):
        self.bundle("egg", "requires: [hen]")
        self.bundle("nest", "requires: [egg]")
        self.assert_refused(self.bundle("hen", "requires: [nest]"), "egg -> hen -> nest -> egg")

    def test_a_version_that_is_too_old(self):
        self.bundle("base")
        self.assertEqual(self.output(*self.bundle("user", "requires: [base >= 1.0.0]"), "1"), "1 : Int")
        self.assert_refused(self.bundle("user", "requires: [base >= 1.10]"), "`user`", "1.10", "base/bundle.yaml")

    def test_a_bad_manifest(self):
        for lines, words in (
            ("requirs: [a]", ["bundle.yaml:3", "`requires`"]),
            ("words: [a", ["bundle.yaml", "YAML"]),
            ("lazy: perhaps", ["bundle.yaml:3"]),
            ("version: 2", ["twice"]),
        ):
            with self.subTest(lines):
                self.assert_refused(self.bundle("odd", lines), "odd/", *words)

    def test_two_bundles_of_one_name(self):
        self.bundle("twin", folder="other")
        self.assert_refused([*self.bundle("twin"), "--bundle-path", "other"], "`twin`", "own/twin", "other/twin")

    def test_two_stand_ins_for_one_bundle(self):
        self.bundle("first", "provides: [selection]")
        self.assert_refused(
            [*self.bundle("second", "provides: [selection]"), "--enable", "first"], "`first`", "`second`"
        )

    def test_bundles_are_found_in_the_users_folders_and_never_in_the_current_one(self):
        self.bundle("here", folder=".")
        self.assert_refused(["eval", "--enable", "here"], "no bundle `here`")
        self.bundle("listed", folder="elsewhere")
        self.bundle("kept", folder="manuzio/bundles")
        self.environment["MANUZIO_BUNDLE_PATH"] = f":/absent:{self.folder}/elsewhere"
        self.assertEqual(self.output("eval", "--enable", "listed,kept", "1"), "1 : Int")
        self.assert_refused(["eval", "--enable", "here"], "no bundle `here`")

    def test_a_lazy_bundle_loads_when_its_word_is_met(self):
        arguments = self.bundle("sleepy", "summary: throws\nlazy: true\nwords: [wake]")
        self.assertEqual(self.output(*arguments, "let awake = 1; awake"), "1 : Int")
        self.assert_fails([*arguments, "wake"], "ConfigError", "out of ink")

    def test_start_up_loads_no_heavy_library(self):
        self.environment["LD_DEBUG"] = "files"
        loaded = self.run_program("eval", "1").stderr
        self.assertIn("integers.so", loaded)
        for library in ("libxml2", "libsqlite3", "libicu", "libedit", "httplib", "libpcre2"):
            self.assertNotIn(library, loaded)


if __name__ == "__main__":
    unittest.main()
