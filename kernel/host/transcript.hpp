// Transcripts: programs with their expected results in comments.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// `manuzio test`: runs each file, a sentence at a time, in an interpreter of its own that is configured like
/// `model`.
///
///   #=> 3 : Int            the value of the sentence before; a longer text goes on over several such lines
///   #=> ErrorKind words    it fails with this kind of error, whose report has each of the words
///   #> text                a line that it prints
///   #! --enable dates      on the first line: options for this file
///
/// A sentence without an expectation must succeed. In a Markdown file, the `manuzio` code blocks are the
/// transcript.
int run_transcripts(Interpreter& model);

} // namespace manuzio::host
