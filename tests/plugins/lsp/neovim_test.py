"""A real client: Neovim, without a screen, set up by the lines of the manual."""

import json
import os
import re
import subprocess
import unittest

from program import MANUZIO, PROJECT, ProgramTest

SESSION = """
local function ask(method, line, character)
  local cursor = {textDocument = vim.lsp.util.make_text_document_params()}
  cursor.position = {line = line, character = character}
  return select(2, next(vim.lsp.buf_request_sync(0, method, cursor, 60000))).result
end
local function wait_for_errors(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end))
  return vim.diagnostic.get(0)
end

local errors = wait_for_errors(1)
local completion = ask("textDocument/completion", 1, 14)
vim.api.nvim_buf_set_text(0, 1, errors[1].col, 1, errors[1].end_col, {"title"})
wait_for_errors(0)
local hover = ask("textDocument/hover", 1, 13)
vim.fn.writefile({vim.fn.json_encode({error = errors[1].message, completion = completion, hover = hover})}, "seen.json")
"""


class Neovim(ProgramTest):
    def test_it_gets_an_error_a_completion_and_a_hover(self):
        manual = (PROJECT / "docs/reference/editors.md").read_text()
        self.write("init.lua", re.search(r"```lua\n(.*?)```", manual, re.DOTALL)[1])
        self.write("session.lua", SESSION)
        self.write("book.mz", 'let book = {title = "Rime", year = 1501}\n"𝔸é" + book.titel\n')
        homes = {f"XDG_{kind}_HOME": str(self.folder) for kind in ("CONFIG", "CACHE", "STATE")}
        done = subprocess.run(
            ["nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "book.mz", "+luafile session.lua", "+qall!"],
            cwd=self.folder,
            env={**self.environment, **homes, "PATH": os.path.dirname(MANUZIO) + os.pathsep + os.environ["PATH"]},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            timeout=300,
            check=True,
        )
        self.assertTrue((self.folder / "seen.json").exists(), done.stderr)
        seen = json.loads((self.folder / "seen.json").read_text())
        self.assertIn("did you mean `title`?", seen["error"])
        self.assertEqual([item["label"] for item in seen["completion"]["items"]], ["title"])
        self.assertIn("title : String", seen["hover"]["contents"]["value"])


if __name__ == "__main__":
    unittest.main()
