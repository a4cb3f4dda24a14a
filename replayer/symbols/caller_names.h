// Callers in words, with the functions and lines that the user's files give. No name in a trace is ever opened.
#pragma once

#include <map>
#include <vector>

#include "format/caller.h"
#include "replayer/symbols/symbol_file.h"

namespace glidetrace {

class CallerNames {
 public:
  // Takes FILE or MODULE=FILE. A file is for the module of its name, up to the first dot; if the trace starts with no
  // such module, it is for the one that makes most calls. Returns a remark on that, if any. Throws Error.
  std::string add_symbols(std::string_view argument, const Path& trace);

  const SourcePlace& source_of(const CodePlace& place);
  // "game.exe+0x1a2b draw_sky (sky.c:42)"
  std::string text(const CodePlace& place);
  // That of the call itself, and its thread unless that is the first.
  std::string text(const Caller& caller);

 private:
  std::map<std::string, std::shared_ptr<const SymbolFile>> files_;  // by the stem of the module
  std::map<CodePlace, SourcePlace> found_;
};

}  // namespace glidetrace
