#include "format/redline/types.h"

#include <algorithm>

#include "format/api/spelling_rows.h"

namespace glidetrace::redline {
namespace {

constexpr size_t kTypeCount = size_t(Type::kCount);

constexpr ValueType describe(Type type) {
  using enum ValueType::Look;
  ValueType own{uint8_t(type), passing_of(type), type >= Type::kBufferMask ? kEnumeration : kUnsigned};
  if (own.passing == ValueType::Passing::kInput) own.look = kBytes;
  if (type == Type::kHex || type == Type::kFlags) own.look = kHex;
  if (type == Type::kFixed) own.look = kFixed;
  if (type == Type::kDepth) own.look = kUnsignedFixed;
  if (type == Type::kByte) own.most = UINT8_MAX;
  if (type == Type::kHigh || type == Type::kLow || type == Type::kFlags) own.most = UINT16_MAX;
  if (type == Type::kSigned) own.look = kSigned, own.least = INT32_MIN, own.most = INT32_MAX;
  return own;
}

using Row = SpellingRow<Type, kTypeCount>;
using Spellings = Row::Lists;

void spell_masks(Spellings& all) {
  for (uint32_t mask = 1; mask < 1U << all[size_t(Type::kBufferBit)].size(); ++mask) {
    std::string names;
    for (const Symbol& bit : all[size_t(Type::kBufferBit)]) {
      if ((mask & bit.value) != 0) names.append(names.empty() ? "" : " | ").append(bit.name);
    }
    all[size_t(Type::kBufferMask)].push_back({mask, names});
  }
}

Spellings* list_spellings() {
  static constexpr auto kRows = std::to_array({
      Row{Type::kRoutine, 0, nullptr},
#define ROUTINE(name, number) Row{Type::kVoid, number, #name},
#include "format/redline/routines.def"
#define GROUP(type, ...) Row{Type::k##type, 0, nullptr},
#define VALUE(enumerator, name, number) Row{Type::kVoid, number, #name},
#define END_GROUP
#include "format/redline/constants.def"
  });
  auto* const all = new Spellings(Row::grouped(kRows));
  std::vector<Symbol>& factors = (*all)[size_t(Type::kDestinationFactor)];
  std::copy_n(&(*all)[size_t(Type::kFactor)][size_t(Factor::kSourceAlpha)],
              size_t(Factor::kSaturated) - size_t(Factor::kSourceAlpha), std::back_inserter(factors));
  spell_masks(*all);
  return all;
}

}  // namespace

constinit const std::array<ValueType, kTypeCount> kValueTypes = [] {
  std::array<ValueType, kTypeCount> all;
  for (size_t type = 0; type < all.size(); ++type) all[type] = describe(static_cast<Type>(type));
  return all;
}();

std::span<const Symbol> spellings(const ValueType& enumeration) {
  static const Spellings* const all = list_spellings();  // A title may make calls as it exits.
  return (*all)[enumeration.number];
}

std::string_view spelling(Type enumeration, uint32_t value) {
  const std::span<const Symbol> all = spellings(value_type(enumeration));
  const auto found = std::ranges::find(all, value, &Symbol::value);
  return found != all.end() ? std::string_view(found->name) : std::string_view();
}

}  // namespace glidetrace::redline
