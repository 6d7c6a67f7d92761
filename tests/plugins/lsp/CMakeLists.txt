manuzio_add_script_test(lsp/server server_test.py)
manuzio_add_script_test(lsp/neovim neovim_test.py)
