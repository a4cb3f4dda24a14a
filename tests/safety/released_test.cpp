// What has been released goes on working. The lists in released/ were taken from the first release itself.
#include <nlohmann/json.hpp>
#include <set>

#include "tests/end_to_end/support/shell.h"

namespace glidetrace {
namespace {

using Released = ShellTest;

std::string released(const std::string& list) { return read_text(Path(RELEASED_FOLDER) / list); }

// Arrays leave no mark on a name.
void add_fields(const nlohmann::json& value, const std::string& name, std::set<std::string>& names) {
  names.insert(name);
  if (!value.is_structured()) return;
  for (const auto& [key, member] : value.items())
    add_fields(member, value.is_object() ? fmt::format("{}.{}", name, key) : name, names);
}

TEST_F(Released, CommandsTakeTheirOptionsAndGiveTheirStatusAndFields) {
  ok(R"sh(cp "$LIBRARIES/libglide3.so.3" real.so && cp "$(dirname "$(command -v temple)")/quirky_driver.so" quirky.so)sh");
  const std::string list = released("commands.txt");
  std::string command;
  Result result;
  std::set<std::string> fields;
  size_t statuses = 0;
  for (const std::string_view line : split(list, "\n")) {
    if (line.starts_with('#')) continue;
    if (line.starts_with('$')) {
      result = run(command = line.substr(2));
      fields.clear();
      add_fields(nlohmann::json::parse(result.out, nullptr, false), "", fields);
      continue;
    }
    for (const std::string_view word : split(line, " ")) {
      if (word.starts_with('.')) {
        EXPECT_TRUE(fields.contains(std::string(word))) << command << " lacks " << word;
      } else {
        EXPECT_EQ(std::to_string(result.status), word) << command << '\n' << result.err;
        ++statuses;
      }
    }
  }
  EXPECT_GT(statuses, 40);
}

TEST_F(Released, LibrariesKeepTheirNamesAndExports) {
  for (const std::string library : {"libglide.so.2", "libglide3.so.3"}) {
    const std::string then = released(library + ".txt"), now = ok("nm -D --defined-only -j $LIBRARIES/" + library).out;
    EXPECT_GT(split(then, " \n").size(), 90);
    EXPECT_THAT(split(now, "\n"), testing::IsSupersetOf(split(then, " \n")));
  }
  ok("cd $LIBRARIES && ls -L libglide.so libglide.so.3 libglide2x.so libglide2x.so.2 libglide3.so libglide3x.so "
     "libglide3x.so.3");
}

}  // namespace
}  // namespace glidetrace
