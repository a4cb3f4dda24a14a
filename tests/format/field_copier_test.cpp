// From a title's vertices to those of a trace.
#include "interceptor/glide/field_copier.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace glidetrace {
namespace {

TEST(FieldCopier, GivesEachFieldOfAnyLayoutAndWritesNothingElse) {
  constexpr int32_t kReach = 256;
  constexpr uint32_t kUntouched = 0xDEADBEEF;
  std::array<uint32_t, 256> memory{};
  std::iota(memory.begin(), memory.end(), 0x01020304);
  const std::array corners{&bytes_of(memory)[256], &bytes_of(memory)[297], &bytes_of(memory)[512]};
  std::mt19937 random(1);
  FieldCopier copier;
  for (int round = 0; round < 2000; ++round) {
    FieldOffsets layout;
    int32_t offset = 0;
    FieldSet(random() & FieldSet::kAll).for_each([&](Field field) {
      offset = random() % 4 == 0 ? int32_t(random() % kReach) - kReach / 2 : offset + 4;
      layout.place(field, 1, offset);
    });
    std::vector<uint32_t> expected;
    for (const std::byte* corner : corners)
      layout.fields.for_each([&](Field field) { expected.push_back(load<uint32_t>(corner + layout[field])); });
    expected.push_back(kUntouched);

    std::vector<uint32_t> copied(expected.size(), kUntouched);
    copier.plan(layout, layout.fields);
    copier.copy(corners, std::as_writable_bytes(std::span(copied)).data());
    ASSERT_EQ(copied, expected);
    ASSERT_EQ(copier.size(), 4 * layout.fields.size());
  }
}

}  // namespace
}  // namespace glidetrace
