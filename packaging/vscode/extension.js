// Starts `manuzio lsp` for the editor. The colours are the server's too, since a variant chooses its keywords.

const {workspace} = require('vscode');
const {LanguageClient} = require('vscode-languageclient/node');

/** @type {LanguageClient | undefined} */
let client;

exports.activate = () => {
  const settings = workspace.getConfiguration('manuzio');
  const server = {command: settings.get('program', 'manuzio'), args: ['lsp', ...settings.get('options', [])]};
  client = new LanguageClient('manuzio', 'Manuzio', server, {documentSelector: [{language: 'manuzio'}]});
  return client.start();
};

exports.deactivate = () => client?.stop();
