// Which folder may know which: the rules of docs/architecture.md, held against the source.
#include <map>
#include <regex>
#include <set>

#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using Names = std::set<std::string>;

const std::map<std::string, Names> kLayersBelow = {{"format", {}},
                                                   {"backend", {"format"}},
                                                   {"interceptor", {"backend", "format"}},
                                                   {"replayer", {"backend", "format"}},
                                                   {"inspector", {"replayer", "backend", "format"}}};
// The sub-folders that are not shared, each with those of the others that it builds on.
const std::map<std::string, Names> kOwnFolders = {
    {"glide", {"voodoo"}}, {"voodoo", {}}, {"iris", {}}, {"redline", {"verite"}}, {"verite", {"redline"}}};
// They describe the chip's registers and texture memory, and traces use the same numbers.
const Names kChipFacts = {"format/glide/constants.h", "format/glide/ncc_table.h", "format/glide/texture_shape.h"};

std::string layer_of(const Path& file) { return file.begin()->string(); }

// Empty for shared code.
std::string own_folder_of(const Path& file) {
  const auto second = std::next(file.begin());
  return second != file.end() && kOwnFolders.contains(second->string()) ? second->string() : "";
}

bool may_include(const Path& file, const Path& header) {
  if (layer_of(header) != layer_of(file) && !kLayersBelow.at(layer_of(file)).contains(layer_of(header))) return false;
  if (header != header.lexically_normal()) return false;
  const std::string from = own_folder_of(file);
  const std::string to = own_folder_of(header);
  if (to.empty()) return true;
  if (kChipFacts.contains(file.string())) return kChipFacts.contains(header.string());
  if (from.empty()) return file == Path(layer_of(file)) / "apis.cpp";
  return from == to || kOwnFolders.at(from).contains(to) || kChipFacts.contains(header.string());
}

std::vector<std::string> matches(const std::string& text, const std::regex& pattern) {
  return {std::sregex_token_iterator(text.begin(), text.end(), pattern, 1), std::sregex_token_iterator()};
}

std::vector<std::string> includes_in(const std::string& text) {
  static const std::regex include(
      R"(# *include *["<]((?:format|backend|interceptor|replayer|inspector|tests|\.\.)/[^">]+))");
  return matches(text, include);
}

std::vector<std::string> glide_names_in(const std::string& text) {
  static const std::regex name(R"(\b(g[ru][A-Z]\w+|GR_\w+|Gr[A-Z]\w+|Glide[A-Z]\w+|Voodoo\w*|Machine|Tmu)\b)");
  return matches(text, name);
}

// By their paths from the top of the project.
std::map<Path, std::string> sources_in(const std::string& layer) {
  std::map<Path, std::string> sources;
  for (const std::filesystem::directory_entry& entry :
       std::filesystem::recursive_directory_iterator(Path(SOURCE_FOLDER) / layer)) {
    const Path& path = entry.path();
    if (path.extension() == ".h" || path.extension() == ".cpp")
      sources[path.lexically_relative(SOURCE_FOLDER)] = read_text(path);
  }
  return sources;
}

TEST(Layout, IncludesPointOneWay) {
  for (const auto& [layer, below] : kLayersBelow) {
    size_t includes = 0;
    for (const auto& [file, text] : sources_in(layer)) {
      for (const std::string& header : includes_in(text)) {
        EXPECT_TRUE(may_include(file, header)) << file << " includes " << header;
        ++includes;
      }
    }
    EXPECT_GT(includes, 0) << layer;
  }
}

TEST(Layout, TheInspectorNamesNothingOfGlide) {
  const std::map<Path, std::string> sources = sources_in("inspector");
  ASSERT_FALSE(sources.empty());
  for (const auto& [file, text] : sources) EXPECT_THAT(glide_names_in(text), testing::IsEmpty()) << file;
}

// So that no text can reach a terminal without print() or the log having made it printable.
TEST(Layout, OneFileWritesToTheTerminal) {
  const std::regex writes(
      R"(\b(std::cout|std::cerr|(fmt::print|f?printf|f?puts|fwrite|putchar|write_standard_\w+)\())");
  const Names allowed{"replayer/output/terminal.cpp", "replayer/cli/command.cpp"};  // The second has the fixed help.
  for (const std::string layer : {"replayer", "inspector"}) {
    for (const auto& [file, text] : sources_in(layer))
      EXPECT_EQ(!matches(text, writes).empty(), allowed.contains(file.string())) << file;
  }
}

TEST(Layout, WhatDiffersBetweenSystemsIsInTheBase) {
  const std::regex asks(
      R"((# *if.*(_WIN32|__linux__)|<(windows|unistd|io|fcntl|spawn|sys/\w+)\.h>|_(posix|windows)\.h))");
  for (const std::string layer : {"replayer", "inspector"}) {
    for (const auto& [file, text] : sources_in(layer))  // A program that is exported asks by itself.
      EXPECT_EQ(!matches(text, asks).empty(), file == "replayer/glide/c_program.cpp") << file;
  }
}

TEST(Layout, TheRulesFindWhatBreaksThem) {
  EXPECT_FALSE(may_include("backend/voodoo/pixel/fog.h", "backend/glide/machine.h"));
  EXPECT_FALSE(may_include("backend/voodoo/pixel/fog.h", "format/glide/functions.h"));
  EXPECT_FALSE(may_include("format/glide/constants.h", "format/glide/functions.h"));
  EXPECT_FALSE(may_include("replayer/playback/player.h", "backend/voodoo/memory/tmu.h"));
  EXPECT_FALSE(may_include("replayer/cli/apis.cpp", "format/glide/constants.h"));
  EXPECT_FALSE(may_include("backend/gpu.h", "replayer/explainer.h"));
  EXPECT_FALSE(may_include("interceptor/session.h", "replayer/explainer.h"));
  EXPECT_THAT(includes_in("#include <map>\n#include \"backend/gpu.h\"\n"), testing::ElementsAre("backend/gpu.h"));
  EXPECT_THAT(glide_names_in("grey grFogMode(GR_FOG_DISABLE) guide"),
              testing::ElementsAre("grFogMode", "GR_FOG_DISABLE"));
}

}  // namespace
}  // namespace glidetrace
