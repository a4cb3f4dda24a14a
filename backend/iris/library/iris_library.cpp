#include "backend/iris/library/iris_library.h"

#include <utility>

#include "backend/library/load_driver.h"
#include "format/api/each_parameter.h"
#include "format/base/error.h"

namespace glidetrace::iris {
namespace {

using Invoker = uint32_t (*)(SharedLibrary::Proc, const Slots&);

// How a parameter crosses the ABI. kNone stands for "...".
constexpr Element passed_as(Type type) {
  const TypeFacts& facts = facts_of(type);
  return facts.passing <= ValueType::Passing::kScalar ? facts.element : Element::kPointer;
}

template <Element kElement>
auto widened(Slot slot) {
  if constexpr (kElement == Element::kFloat) {
    return from_slot<float>(slot);
  } else {
    switch (kElement) {
      case Element::kByte: return to_slot(from_slot<uint8_t>(slot));
      case Element::kShort: return to_slot(from_slot<int16_t>(slot));
      case Element::kUnsignedShort: return to_slot(from_slot<uint16_t>(slot));
      case Element::kInt: return to_slot(from_slot<int32_t>(slot));
      case Element::kUnsigned: return to_slot(from_slot<uint32_t>(slot));
      default: return slot;
    }
  }
}

template <Element... kElements, size_t... kIndex>
uint32_t invoke_with(SharedLibrary::Proc proc, const Slots& slots, std::index_sequence<kIndex...> /*all*/) {
  return reinterpret_cast<uint32_t (*)(decltype(widened<kElements>(0))...)>(proc)(widened<kElements>(slots[kIndex])...);
}

template <size_t... kIndex>
uint32_t invoke_with_all(SharedLibrary::Proc proc, const Slots& slots, std::index_sequence<kIndex...> /*all*/) {
  return reinterpret_cast<uint32_t (*)(Slot, ...)>(proc)(slots[kIndex]...);
}

template <Element... kElements>
uint32_t invoke_as(SharedLibrary::Proc proc, const Slots& slots) {
  if constexpr (((kElements == Element::kNone) || ...)) {
    Slots all = slots;
    size_t next = 0;
    ((all[next] = widened<kElements>(all[next]), ++next), ...);
    return invoke_with_all(proc, all, std::make_index_sequence<kMaxArguments>());
  } else {
    return invoke_with<kElements...>(proc, slots, std::make_index_sequence<sizeof...(kElements)>());
  }
}

constexpr auto kInvokers = [] {
  std::array<Invoker, kFunctionCount> table{};
#define PASSED_AS(type, ...) passed_as(Type::k##type)
#define ENTRY(number, name, where, kind, result, ...) \
  table[(number)-kFirstFunction] = invoke_as<GLIDETRACE_EACH(PASSED_AS, __VA_ARGS__)>;
#include "format/iris/entry_points.def"
#undef PASSED_AS
  return table;
}();

}  // namespace

IrisLibrary::IrisLibrary(const Path& path, Diagnostics& diagnostics)
    : diagnostics_(diagnostics), file_(load_driver(path, Api::kIris)) {
  for (const Signature* signature : kFamily.signatures) {
    if (facts_of(function_of(*signature)).where != Where::kInternal)
      procs_[signature->number - kFirstFunction] = file_.find(std::string(signature->name));
  }
  if (!has(Function::winopen) && !has(Function::ginit))
    throw Error("the driver {} is no IRIS GL library: it has neither winopen nor ginit", to_utf8(path));
}

uint32_t IrisLibrary::invoke(Function function, const Slots& slots) {
  const size_t index = size_t(function) - kFirstFunction;
  if (procs_[index] != nullptr) return kInvokers[index](procs_[index], slots);
  diagnostics_.warn("the driver lacks {}, so it is left out", signature_of(function).name);
  return 0;
}

std::optional<Placement> IrisLibrary::placement() {
  if (!has(Function::getsize) || !has(Function::getorigin)) return std::nullopt;
  Slot x = 0, y = 0, width = 0, height = 0;
  call(Function::getsize, &width, &height);
  call(Function::getorigin, &x, &y);
  const Size size{from_slot<int32_t>(width), from_slot<int32_t>(height)};
  if (std::min(size.width, size.height) < 1 || std::max(size.width, size.height) > kMaxScreenSide) return std::nullopt;
  return Placement{from_slot<int16_t>(x), from_slot<int16_t>(y), size};
}

}  // namespace glidetrace::iris
