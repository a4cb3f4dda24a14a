// The functions that write primitives, blits and fills.
#include <bit>

#include "format/redline/vertex_types.h"
#include "interceptor/redline/helpers/helper.h"

namespace glidetrace::redline {
namespace {

constexpr size_t kLongestVertex = 11, kParticleWords = 4;

// Each list has `count` vertices.
vl_error put_vertices(Helper&& helper, uint32_t opcode, v_u32 type, Helper::Head head,
                      std::initializer_list<const v_u32*> lists, uint64_t count = 1) {
  const size_t words = vertex_letters(type).size();
  return helper.require(words > 0).put(V_FIFO_VTX_CMD(type, opcode), head, lists, count * words).end();
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

v_u32 VL_VertexSize(v_u32 type) { return v_u32(4 * vertex_letters(type).size()); }
vl_error VL_QOffset(v_u32 type) { return vertex_letters(type).ends_with('Q') ? vl_error(VL_VertexSize(type) - 4) : -1; }

// By a power of two, until the largest is from a half to below one.
void VL_QNormalize(v_u32* q0, v_u32* q1, v_u32* q2) {
  if (q0 == nullptr || q1 == nullptr || q2 == nullptr) return;
  const int shift = std::countl_zero(*q0 | *q1 | *q2 | 1) - 8;
  for (v_u32* q : {q0, q1, q2}) *q = shift >= 0 ? *q << shift : *q >> -shift;
}

vl_error VL_Dot(v_cmdbuffer* buffer, v_u32 type, v_u32* vertex) {
  return put_vertices(HELPER(buffer), V_FIFO_DOT, type, {}, {vertex});
}
vl_error VL_Line(v_cmdbuffer* buffer, v_u32 type, v_u32* from, v_u32* to) {
  return put_vertices(HELPER(buffer), V_FIFO_LINE, type, {}, {from, to});
}
vl_error VL_AALine(v_cmdbuffer* buffer, v_u32 type, v_u32* from, v_u32* to) {
  return put_vertices(HELPER(buffer), V_FIFO_AALINE, type, {}, {from, to});
}
vl_error VL_AAEdge(v_cmdbuffer* buffer, v_u32 type, v_u32* from, v_u32* to) {
  return put_vertices(HELPER(buffer), V_FIFO_AAEDGE, type, {}, {from, to});
}
vl_error VL_Span(v_cmdbuffer* buffer, v_u32 type, v_u32* start, v_u32* delta) {
  return put_vertices(HELPER(buffer), V_FIFO_SPAN, type, {}, {start, delta});
}
vl_error VL_Polyline(v_cmdbuffer* buffer, v_u32 type, v_u32 lines, v_u32* vertices) {
  return put_vertices(HELPER(buffer), V_FIFO_POLYLINE, type, {lines}, {vertices}, uint64_t{lines} + 1);
}
vl_error VL_IntLine(v_cmdbuffer* buffer, v_u32 last_pixel, v_u16 x0, v_u16 y0, v_u16 x1, v_u16 y1) {
  return HELPER(buffer).put(V_FIFO_FLAGS_CMD(last_pixel != 0, V_FIFO_INTLINE), {halves(x0, y0), halves(x1, y1)}).end();
}
vl_error VL_IntPolyline(v_cmdbuffer* buffer, v_u32 last_pixel, v_u32 lines, v_u32* points) {
  return HELPER(buffer)
      .put(V_FIFO_FLAGS_CMD(last_pixel != 0, V_FIFO_INTPOLYLINE), {lines}, {points}, uint64_t{lines} + 1)
      .end();
}
vl_error VL_Square(v_cmdbuffer* buffer, v_u32 type, v_u32 side, v_u32* vertex) {
  return put_vertices(HELPER(buffer), V_FIFO_SQUARE, type, {side}, {vertex});
}
vl_error VL_Rectangle(v_cmdbuffer* buffer, v_u32 type, v_u32 width, v_u32 height, v_u32* vertex) {
  return put_vertices(HELPER(buffer), V_FIFO_RECTANGLE, type, {width, height}, {vertex});
}
vl_error VL_Triangle(v_cmdbuffer* buffer, v_u32 type, v_u32* a, v_u32* b, v_u32* c) {
  return put_vertices(HELPER(buffer), V_FIFO_TRIANGLE, type, {}, {a, b, c});
}

vl_error VL_TriangleNormQ(v_cmdbuffer* buffer, v_u32 type, v_u32* a, v_u32* b, v_u32* c) {
  const size_t words = vertex_letters(type).size();
  if (VL_QOffset(type) < 0 || a == nullptr || b == nullptr || c == nullptr)
    return put_vertices(HELPER(buffer), V_FIFO_TRIANGLE, type, {}, {a, b, c});
  std::array<v_u32, 3 * kLongestVertex> own{};
  std::copy_n(c, words, std::copy_n(b, words, std::copy_n(a, words, own.data())));
  VL_QNormalize(&own[words - 1], &own[2 * words - 1], &own[3 * words - 1]);
  return put_vertices(HELPER(buffer), V_FIFO_TRIANGLE, type, {}, {own.data()}, 3);
}

vl_error VL_Tristrip(v_cmdbuffer* buffer, v_u32 type, v_u32 triangles, v_u32* vertices) {
  return put_vertices(HELPER(buffer), V_FIFO_TRISTRIP, type, {triangles}, {vertices}, uint64_t{triangles} + 2);
}
vl_error VL_Trifan(v_cmdbuffer* buffer, v_u32 type, v_u32 count, v_u32* vertices) {
  return put_vertices(HELPER(buffer), V_FIFO_TRIFAN, type, {count}, {vertices}, count);
}
vl_error VL_TriangleFill(v_cmdbuffer* buffer, v_u32 x0, v_u32 y0, v_u32 x1, v_u32 y1, v_u32 x2, v_u32 y2) {
  return HELPER(buffer).put(Function::VL_TriangleFill, {x0, y0, x1, y1, x2, y2}).end();
}
vl_error VL_Particles(v_cmdbuffer* buffer, v_u32 count, v_memory particles) {
  return HELPER(buffer)
      .put(Function::VL_Particles, {count}, {particles, nullptr, uint64_t{count} * kParticleWords})
      .end();
}
vl_error VL_Affine(v_cmdbuffer* buffer, v_u32 x, v_u32 y, v_u32 u, v_u32 v, v_u32 width, v_u32 height, v_u32 dudx,
                   v_u32 dvdx, v_u32 dudy, v_u32 dvdy) {
  return HELPER(buffer).put(Function::VL_Affine, {x, y, u, v, width, height, dudx, dvdx, dudy, dvdy}).end();
}

vl_error VL_Bitblt(v_cmdbuffer* buffer, v_u16 x, v_u16 y, v_u16 width, v_u16 height, v_u16 from_x, v_u16 from_y) {
  return HELPER(buffer).put(Function::VL_Bitblt, {halves(x, y), halves(width, height), halves(from_x, from_y)}).end();
}
vl_error VL_Bitfill(v_cmdbuffer* buffer, v_u16 x, v_u16 y, v_u16 width, v_u16 height) {
  return HELPER(buffer).put(Function::VL_Bitfill, {halves(x, y), halves(width, height)}).end();
}
vl_error VL_BitbltMem(v_cmdbuffer* buffer, v_u16 x, v_u16 y, v_u16 words, v_u16 height, v_byte_swap port,
                      v_memory memory, v_u32* data) {
  const uint32_t pixel_bytes = port == V_WORD_FIFO_PORT ? 4 : port == V_BYTE_FIFO_PORT ? 1 : 2;
  return HELPER(buffer)
      .put(Function::VL_BitbltMem, {halves(x, y), halves(words, height), pixel_bytes},
           {memory, data, uint64_t{words} * height})
      .end();
}
vl_error VL_Lookup(v_cmdbuffer* buffer, v_u16 x, v_u16 y, v_u16 width, v_u16 height, v_memory memory, v_u32* data) {
  return HELPER(buffer)
      .put(Function::VL_Lookup, {halves(x, y), halves(width, height)},
           {memory, data, (uint64_t{width} + 3) / 4 * height})
      .end();
}
vl_error VL_Warp(v_cmdbuffer* buffer, v_u16 x, v_u16 y, v_u16 width, v_u16 height, v_u32 u, v_u32 v,
                 v_memory coordinates) {
  return HELPER(buffer)
      .put(Function::VL_Warp, {halves(x, y), halves(width, height), u, v},
           {coordinates, nullptr, uint64_t{2} * width * height})
      .end();
}
vl_error VL_CompositeRect(v_cmdbuffer* buffer, v_u16 format, v_u16 x, v_u16 y, v_u16 width, v_u16 height, v_u32 u0,
                          v_u32 v0, v_u32 u1, v_u32 v1, v_memory memory) {
  const uint64_t words = (uint64_t{V_GetMemoryObjectSize(memory)} + 3) / 4;
  return HELPER(buffer)
      .require(words > 0)
      .announce(V_FIFO_FLAGS_CMD(format, V_FIFO_COMPOSITE_RECT), {halves(x, y), halves(width, height), u0, v0, u1, v1},
                1)
      .send({memory, nullptr, words})
      .end();
}

vl_error VL_MemFill(v_cmdbuffer* buffer, v_foreignAddress address, v_u32 pixel, v_u32 format, v_u32 width) {
  return HELPER(buffer).fill_rows(address, 0, pixel, format, width, 1).end();
}
vl_error VL_MemFillRect(v_cmdbuffer* buffer, v_foreignAddress address, v_u32 linebytes, v_u32 pixel, v_u32 format,
                        v_u32 width, v_u32 height) {
  return HELPER(buffer).fill_rows(address, linebytes, pixel, format, width, height).end();
}
vl_error VL_MemWrite(v_cmdbuffer* buffer, v_foreignAddress address, v_memory memory, v_u32* data, v_u32 format,
                     v_u32 width) {
  const uint64_t bytes = facts_of(Format{format}).row_bytes(width);
  return HELPER(buffer)
      .require(facts_of(Format{format}).bits > 0, Status::kHelperBadFormat)
      .put(Function::VL_MemWrite, {address, uint32_t(bytes)}, {memory, data, (bytes + 3) / 4})
      .end();
}
vl_error VL_MemWriteRect(v_cmdbuffer* buffer, v_foreignAddress address, v_u32 linebytes, v_memory memory, v_u32* data,
                         v_u32 format, v_u32 data_linebytes, v_u32 width, v_u32 height) {
  return HELPER(buffer).write_rows(address, linebytes, memory, data, format, data_linebytes, width, height).end();
}
vl_error VL_MemWriteSprite(v_cmdbuffer* buffer, v_u32 address, v_u32 format, v_u32 bytes, v_memory memory) {
  return HELPER(buffer)
      .require(bytes > 0)
      .put(Function::VL_MemWriteSprite, {address, format}, {memory, nullptr, (uint64_t{bytes} + 3) / 4})
      .end();
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::redline
