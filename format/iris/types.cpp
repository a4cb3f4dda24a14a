#include "format/iris/types.h"

#include "format/api/spelling_rows.h"

namespace glidetrace::iris {
namespace {

template <size_t kCount>
constexpr std::array<Parameter, kCount> members_named(Type type, const std::array<std::string_view, kCount>& names) {
  std::array<Parameter, kCount> members;
  for (size_t i = 0; i < kCount; ++i) members[i] = {&value_type(type), names[i]};
  return members;
}

constexpr std::array<std::string_view, 4> kChannels{"r", "g", "b", "a"}, kTextureAxes{"s", "t", "r", "q"};
constexpr std::array kColorMembers{members_named(Type::kFloat, kChannels), members_named(Type::kInt, kChannels)};
constexpr std::array kPlaceMembers{members_named(Type::kFloat, kTextureAxes), members_named(Type::kInt, kTextureAxes)};
constexpr auto kNormalMembers = members_named<3>(Type::kFloat, {"x", "y", "z"});
constexpr auto kMatrixMembers = members_named<16>(
    Type::kFloat,
    {"m00", "m01", "m02", "m03", "m10", "m11", "m12", "m13", "m20", "m21", "m22", "m23", "m30", "m31", "m32", "m33"});

constexpr std::array<ValueType::Alias, 2> kTruthAliases{{{0, "FALSE"}, {1, "TRUE"}}};
constexpr std::array<ValueType::Alias, 2> kTagAliases{{{uint32_t(-2), "STARTTAG"}, {uint32_t(-3), "ENDTAG"}}};
constexpr std::array<ValueType::Alias, 6> kAxisAliases{
    {{'x', "'x'"}, {'y', "'y'"}, {'z', "'z'"}, {'X', "'X'"}, {'Y', "'Y'"}, {'Z', "'Z'"}}};

constexpr std::span<const Parameter> members_of(Type type) {
  const TypeFacts& facts = facts_of(type);
  if (facts.passing != ValueType::Passing::kStruct) return {};
  if (type == Type::kNormal) return kNormalMembers;
  if (type == Type::kMatrix) return kMatrixMembers;
  const bool is_whole = facts.element != Element::kFloat && facts.element != Element::kDouble;
  return std::span((type <= Type::kColor4s ? kColorMembers : kPlaceMembers)[is_whole ? 1 : 0]).first(facts.count);
}

constexpr std::array<ValueType, kTypeCount> describe_iris_types() {
  std::array<ValueType, kTypeCount> all;
  for (size_t number = 0; number < all.size(); ++number) {
    const auto type = static_cast<Type>(number);
    const TypeFacts& facts = facts_of(type);
    ValueType& own = all[number] = {uint8_t(number), facts.passing, facts.look, members_of(type)};
    if (type == Type::kBool) own.aliases = kTruthAliases;
    if (type == Type::kTag) own.aliases = kTagAliases;
    if (type == Type::kAxis) own.aliases = kAxisAliases;
    const size_t bits = 8 * std::min<size_t>(size_of(facts.element), 4);
    const bool is_signed = facts.element == Element::kShort || facts.element == Element::kInt;
    own.least = is_signed ? -(int64_t{1} << (bits - 1)) : 0;
    own.most = own.least + (int64_t{1} << bits) - 1;
  }
  return all;
}

using Row = SpellingRow<Type, kTypeCount>;
using Spellings = Row::Lists;

Spellings* list_spellings() {
  static constexpr auto kRows = std::to_array({
#define GROUP(name) Row{Type::k##name, 0, nullptr},
#define VALUE(name, number) Row{Type::kVoid, number, #name},
#define END_GROUP
#include "format/iris/constants.def"
  });
  auto* const all = new Spellings(Row::grouped(kRows));
  (*all)[size_t(Type::kEvent)] = (*all)[size_t(Type::kDevice)];
  return all;
}

}  // namespace

constinit const std::array<ValueType, kTypeCount> kValueTypes = describe_iris_types();

std::span<const Symbol> spellings(const ValueType& enumeration) {
  static const Spellings* const all = list_spellings();  // A title may make calls as it exits.
  return (*all)[enumeration.number];
}

}  // namespace glidetrace::iris
