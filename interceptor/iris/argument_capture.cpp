#include "interceptor/iris/argument_capture.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>

#include "format/limits.h"

namespace glidetrace::iris {
namespace {

using Passing = ValueType::Passing;

// A count that is wrong by less than this is not worth a system call.
constexpr int64_t kLongestUncheckedArray = 4 * kKibibyte;

bool is_mapped(Slot address, uint64_t size) {
  if (size > UINTPTR_MAX - address) return false;
  const Slot slack = address % Slot(sysconf(_SC_PAGESIZE));
  return msync(from_slot<std::byte*>(address - slack), size_t(size) + slack, MS_ASYNC) == 0 || errno != ENOMEM;
}

// Whoever has no prototype leaves anything in the bits above a narrow argument.
uint32_t word_of_scalar(Element element, Slot slot) {
  switch (element) {
    case Element::kByte: return static_cast<uint8_t>(slot);
    case Element::kShort: return Word(static_cast<int16_t>(slot)).bits();
    case Element::kUnsignedShort: return static_cast<uint16_t>(slot);
    case Element::kPointer: return slot != 0 ? 1 : 0;
    default: return static_cast<uint32_t>(slot);
  }
}

uint32_t word_at(Element element, const std::byte* at) {
  if (element == Element::kDouble) return Word(static_cast<float>(load<double>(at))).bits();
  return element == Element::kShort ? Word(load<int16_t>(at)).bits() : load<uint32_t>(at);
}

float coordinate_at(Element element, const std::byte* at) {
  const uint32_t word = word_at(element, at);
  return element == Element::kDouble ? std::bit_cast<float>(word) : static_cast<float>(static_cast<int32_t>(word));
}

// Those that pixmode would refuse are left out.
void note_pixel_layout(PixelModes& modes, PixelMode mode, int32_t value) {
  constexpr std::array kSizes{1, 4, 8, 12, 16, 24, 32};
  if ((mode == PixelMode::kPM_SIZE && std::ranges::count(kSizes, value) > 0) ||
      (mode == PixelMode::kPM_OFFSET && value >= 0 && value < 32) || (mode == PixelMode::kPM_STRIDE && value >= 0))
    modes.values[size_t(mode)] = value;
}

}  // namespace

[[gnu::cold]] void ArgumentCapture::complain(const Pointer& pointer, std::string_view fault) {
  if (std::exchange(has_complained_, true)) return;
  const Signature& signature = *pointer.call.signature;
  gpu_.diagnostics().warn("{}: the argument '{}' {}, and is not used", signature.name,
                          signature.parameters[pointer.parameter].name, fault);
}

inline MutableBytes ArgumentCapture::reach(const Pointer& pointer, int64_t size) {
  if (size == 0) return {};
  if (size < 0) {
    complain(pointer, "has a negative length");
  } else if (pointer.address == 0) {
    complain(pointer, "is a null pointer");
  } else if (size > int64_t(kMaxDataBytes)) {
    complain(pointer, fmt::format("is longer than the limit of {}", byte_size(kMaxDataBytes)));
  } else if (size > kLongestUncheckedArray && !is_mapped(pointer.address, uint64_t(size))) {
    complain(pointer, "is said to reach beyond the program's memory");
  } else {
    return {from_slot<std::byte*>(pointer.address), size_t(size)};
  }
  return {};
}

inline Vertices ArgumentCapture::read_vertices(const Pointer& pointer) {
  const TypeFacts& facts = facts_of(pointer.type());
  const int64_t count = facts.passing == Passing::kVertex ? 1 : vertex_count(pointer.call, pointer.parameter);
  if (count > kMaxVertices) {
    complain(pointer, fmt::format("has more than the limit of {} vertices", kMaxVertices));
    return {};
  }
  const size_t step = size_of(facts.element);
  const Bytes given = reach(pointer, count * facts.count * int64_t(step));
  if (given.empty()) return {};
  if (facts.element == Element::kFloat) return {coordinate_fields(facts.count), uint32_t(count), given};
  coordinates_.resize(size_t(count) * facts.count);
  for (size_t i = 0; i < coordinates_.size(); ++i) coordinates_[i] = coordinate_at(facts.element, &given[i * step]);
  return {coordinate_fields(facts.count), uint32_t(count), std::as_bytes(std::span(coordinates_))};
}

Capture ArgumentCapture::capture(const Signature& signature, const Slots& slots, Call& call) {
  has_complained_ = false;
  call.signature = &signature;
  call.arguments = {};
  call.data = {};
  call.vertices = {};
  size_t argument = 0;
  for (size_t i = 0; i < signature.parameters.size(); ++i) {
    const Pointer pointer{call, i, slots[i]};
    const TypeFacts& facts = facts_of(pointer.type());
    if (facts.passing == Passing::kScalar) {
      call.arguments[argument++] = word_of_scalar(facts.element, slots[i]);
    } else if (facts.passing == Passing::kStruct) {
      const size_t step = size_of(facts.element);
      const Bytes given = reach(pointer, facts.count * int64_t(step));
      if (given.empty()) return Capture::kUseless;
      for (size_t at = 0; at < given.size(); at += step)
        call.arguments[argument++] = word_at(facts.element, &given[at]);
    } else if (facts.passing == Passing::kVertex || facts.passing == Passing::kVertices) {
      call.vertices = read_vertices(pointer);
    }
  }
  // Their sizes may come from arguments that follow them.
  for (size_t i = 0, next = 0; next < signature.data_count; ++i) {
    if (signature.parameters[i].type->passing == Passing::kInput) call.data[next++] = read_input({call, i, slots[i]});
  }
  return has_complained_ ? Capture::kFlawed : Capture::kWhole;
}

bool ArgumentCapture::accepts_callback(const Call& call) {
  if (call.arguments[0] == 0) complain({call, 0, 0}, "is a null pointer");
  if (call.arguments[1] > kMaxCallbackArguments)
    complain({call, 1, 0}, fmt::format("is not from 0 to the limit of {}", kMaxCallbackArguments));
  return !has_complained_;
}

ExtentModes ArgumentCapture::modes_for(const Call& call) const {
  const Window* window = gpu_.state().window();
  if (call.is_stored && stored_pixel_modes_) return {*stored_pixel_modes_, cursor_};
  return {window != nullptr ? window->modes.pixel_modes : PixelModes(), cursor_};
}

void ArgumentCapture::follow(const Call& call) {
  switch (function_of(call)) {
    case Function::curstype:
      if (call.arguments[0] <= uint32_t(CursorType::kCCROSS)) cursor_ = static_cast<CursorType>(call.arguments[0]);
      break;
    case Function::ginit:
    case Function::greset: cursor_ = CursorType::kC16X1; break;
    case Function::makeobj:
    case Function::editobj: stored_pixel_modes_.reset(); break;
    case Function::pixmode:
      if (!call.is_stored) break;
      stored_pixel_modes_ = modes_for(call).pixels;
      note_pixel_layout(*stored_pixel_modes_, static_cast<PixelMode>(call.arguments[0]), whole(call, 1));
      break;
    default: break;
  }
}

Bytes ArgumentCapture::read_input(const Pointer& pointer) {
  const Call& call = pointer.call;
  const Type type = pointer.type();
  if (is_property_list(type)) {
    const auto* floats = from_slot<const std::byte*>(pointer.address);
    if (floats == nullptr) return {};  // It asks for the defaults.
    return {floats, property_list_bytes(type, floats, static_cast<int32_t>(call.named("count")))};
  }
  if (type == Type::kText) {
    const auto* text = from_slot<const char*>(pointer.address);
    return reach(pointer, text != nullptr ? int64_t(strnlen(text, kMaxDataBytes + 1)) : 1);
  }
  const int64_t size = input_bytes(call, pointer.parameter, modes_for(call));
  return type == Type::kControlPoints ? read_control_points(pointer, size) : reach(pointer, size);
}

Bytes ArgumentCapture::read_control_points(const Pointer& pointer, int64_t size) {
  if (size <= 0 || size > int64_t(kMaxDataBytes) || pointer.address == 0) return reach(pointer, size);
  const ControlGrid grid = ControlGrid::of(pointer.call);
  control_points_.clear();
  // A stride may be negative.
  const int64_t down = (grid.rows - 1) * grid.row_stride;
  const int64_t across = (grid.columns - 1) * grid.column_stride;
  const int64_t first = std::min<int64_t>(down, 0) + std::min<int64_t>(across, 0);
  const Bytes all = reach({pointer.call, pointer.parameter, pointer.address + Slot(first)},
                          std::abs(down) + std::abs(across) + int64_t(grid.point_bytes));
  for (int64_t row = 0; row < grid.rows && !all.empty(); ++row) {
    for (int64_t column = 0; column < grid.columns; ++column) {
      const int64_t offset = row * grid.row_stride + column * grid.column_stride - first;
      append(control_points_, all.subspan(size_t(offset), grid.point_bytes));
    }
  }
  return control_points_;
}

size_t ArgumentCapture::output_size_bound(const Call& call) const {
  int64_t size = 0;
  for (size_t i = 0; i < call.signature->parameters.size(); ++i) {
    if (call.signature->parameters[i].type->passing == Passing::kOutput)
      size += std::clamp<int64_t>(output_bytes(call, i, modes_for(call)), 0, kMaxDataBytes);
  }
  return std::max(size_t(size), gpu_.output_size_bound(call));
}

// No function has both numbers and arrays for outputs, and the arrays of one are of one length.
void ArgumentCapture::deliver(const Call& call, const Slots& slots, Bytes output) {
  const auto is_output = [](const Parameter& each) { return each.type->passing == Passing::kOutput; };
  const std::span<const Parameter> parameters = call.signature->parameters;
  const auto count = size_t(std::ranges::count_if(parameters, is_output));
  if (count == 0 || output.size() < count) return;
  const size_t share = output.size() / count;
  for (size_t i = 0, next = 0; next < count; ++i) {
    if (is_output(parameters[i])) write_output({call, i, slots[i]}, output.subspan(share * next++, share));
  }
}

void ArgumentCapture::write_output(const Pointer& pointer, Bytes output) {
  const Type type = pointer.type();
  if (is_number_output(type)) output = output.first(std::min(output.size(), size_of(facts_of(type).element)));
  size_t row = output.size();
  uint64_t stride = 0;
  if (type == Type::kRectangleOut) {
    const PixelLayout layout = PixelLayout::of_rectangle(pointer.call, modes_for(pointer.call).pixels);
    row = std::min(row, layout.row_bytes());
    stride = layout.stride_bytes();
  }
  if (row == 0) return;
  const size_t rows = output.size() / row;
  const size_t terminator = type == Type::kVersionOut ? 1 : 0;
  const MutableBytes to = reach(pointer, int64_t((rows - 1) * stride + row + terminator));
  if (to.empty()) return;
  to.back() = std::byte{0};
  for (size_t i = 0; i < rows; ++i) std::memcpy(&to[size_t(i * stride)], &output[i * row], row);
}

}  // namespace glidetrace::iris
