#include "format/trace/byte_planes.h"

namespace glidetrace {
namespace {

using Sixteen [[gnu::vector_size(16)]] = uint8_t;

// Shuffles 64 bytes as a pack of cards: twice makes numbers of four planes, and four times makes planes of numbers.
template <int kTimes>
void riffle(const std::byte* from, size_t from_stride, std::byte* to, size_t to_stride) {
  const auto low = [](Sixteen x, Sixteen y) {
    return __builtin_shufflevector(x, y, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
  };
  const auto high = [](Sixteen x, Sixteen y) {
    return __builtin_shufflevector(x, y, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
  };
  Sixteen a = load<Sixteen>(from), b = load<Sixteen>(from + from_stride);
  Sixteen c = load<Sixteen>(from + 2 * from_stride), d = load<Sixteen>(from + 3 * from_stride);
#pragma GCC unroll 4
  for (int time = 0; time < kTimes; ++time) {
    const Sixteen first = low(a, c), second = high(a, c), third = low(b, d);
    d = high(b, d);
    a = first;
    b = second;
    c = third;
  }
  store(to, a);
  store(to + to_stride, b);
  store(to + 2 * to_stride, c);
  store(to + 3 * to_stride, d);
}

}  // namespace

void split_into_planes(std::span<const uint32_t> numbers, MutableBytes planes) {
  const Bytes bytes = std::as_bytes(numbers);
  const size_t count = numbers.size();
  size_t done = 0;
  for (; done + sizeof(Sixteen) <= count; done += sizeof(Sixteen))
    riffle<4>(&bytes[4 * done], sizeof(Sixteen), &planes[done], count);
  for (size_t byte = 4 * done; byte < bytes.size(); ++byte) planes[byte % 4 * count + byte / 4] = bytes[byte];
}

void join_planes(Bytes planes, std::span<uint32_t> numbers) {
  const MutableBytes bytes = std::as_writable_bytes(numbers);
  const size_t count = numbers.size();
  size_t done = 0;
  for (; done + sizeof(Sixteen) <= count; done += sizeof(Sixteen))
    riffle<2>(&planes[done], count, &bytes[4 * done], sizeof(Sixteen));
  for (size_t byte = 4 * done; byte < bytes.size(); ++byte) bytes[byte] = planes[byte % 4 * count + byte / 4];
}

}  // namespace glidetrace
