#include "interceptor/redline/helpers/helper.h"

#include "backend/verite/registers.h"

namespace glidetrace::redline {

Helper::Helper(Origin origin, v_cmdbuffer* buffer, v_handle verite)
    : routine_(origin.routine), frame_(origin.frame), buffer_(buffer), verite_(verite) {
  glidetrace_speak_for(&frame_);
}

Helper& Helper::require(bool holds, Status otherwise) {
  if (!holds && is_fine()) status_ = otherwise;
  return *this;
}

Helper& Helper::check(v_error error) {
  return require(error != V_OUT_OF_VIDEO_MEMORY, Status::kHelperNoVideoMemory)
      .require(error != V_BAD_PIXFMT, Status::kHelperBadFormat)
      .require(error != V_PARAM_ERROR && error != V_INVALID_BUFFER)
      .require(error == V_SUCCESS, Status::kHelperFailed);
}

v_u32* Helper::reserve(uint32_t first, Head head, uint64_t more, uint32_t dma_entries) {
  const uint64_t count = 1 + head.size() + more;
  if (!require(count <= UINT32_MAX).is_fine()) return nullptr;
  v_u32* const words = dma_entries > 0 ? V_AddToCmdAndDMAList(buffer_, uint32_t(count), dma_entries)
                                       : V_AddToCmdList(buffer_, uint32_t(count));
  require(words != nullptr, Status::kHelperNoRoom);
  if (words == nullptr) return nullptr;
  *words = first;
  return std::ranges::copy(head, words + 1).out;
}

Helper& Helper::put(uint32_t first, Head head, std::initializer_list<const v_u32*> lists, uint64_t words) {
  require(std::ranges::count(lists, nullptr) == 0);
  if (v_u32* next = reserve(first, head, lists.size() * words, 0)) {
    for (const v_u32* list : lists) next = std::copy_n(list, words, next);
  }
  return *this;
}

Helper& Helper::announce(uint32_t first, Head head, uint32_t dma_entries) {
  reserve(first, head, 0, dma_entries);
  return *this;
}

Helper& Helper::send(const Data& data) {
  if (!require(data.words <= UINT32_MAX).is_fine()) return *this;
  return check(V_AddToDMAList(buffer_, V_WORD_FIFO_PORT, data.memory, data.address, uint32_t(data.words)));
}

Helper& Helper::fill_rows(uint32_t address, uint32_t linebytes, uint32_t pixel, uint32_t format, uint32_t width,
                          uint32_t height) {
  const FormatFacts facts = facts_of(Format{format});
  if (!require(facts.bits > 0, Status::kHelperBadFormat).is_fine()) return *this;
  const uint32_t most = BitField{0, uint8_t(facts.is_in_pairs() ? 32 : facts.bits)}.most();
  return put(Function::VL_MemFillRect,
             {address, linebytes, uint32_t(facts.row_bytes(width)), height, (pixel & most) * (UINT32_MAX / most)});
}

// Rows that do not follow each other take an entry each, and go in as many commands as the buffers need.
Helper& Helper::write_rows(uint32_t address, uint32_t linebytes, v_memory memory, v_u32* data, uint32_t format,
                           uint32_t data_linebytes, uint32_t width, uint32_t height) {
  const FormatFacts facts = facts_of(Format{format});
  if (!require(facts.bits > 0, Status::kHelperBadFormat).require(memory != nullptr && buffer_ != nullptr).is_fine())
    return *this;
  const uint64_t bytes = facts.row_bytes(width), words = (bytes + 3) / 4;
  const Slot start = to_slot(V_GetMemoryObjectAddress(memory)), first = data != nullptr ? to_slot(data) : start;
  if (bytes == 0 || height == 0) return *this;
  require(first >= start &&
          first - start + uint64_t{height - 1} * data_linebytes + bytes <= V_GetMemoryObjectSize(memory));
  if (data_linebytes == 4 * words || height == 1)
    return put(Function::VL_MemWriteRect, {address, linebytes, uint32_t(bytes), height},
               {memory, data, words * height});
  for (uint32_t y = 0; y < height && is_fine();) {
    v_u32 entries = 0;
    check(V_GetCmdBufferFreeSpace(*buffer_, nullptr, &entries));
    const uint32_t rows = std::clamp(entries, 1U, height - y);
    announce(first_word_of(Function::VL_MemWriteRect), {address + y * linebytes, linebytes, uint32_t(bytes), rows},
             rows);
    for (const uint32_t end = y + rows; y < end; ++y)
      send({memory, from_slot<v_u32*>(first + Slot{y} * data_linebytes), words});
  }
  return *this;
}

// The guide has entries of 16 bits, and the SDK's header speaks of 32. Any that is beyond 16 shows which these are.
Helper& Helper::set_palette(uint32_t start, uint32_t count, const v_u32* palette, uint32_t format) {
  constexpr size_t kSize = Registers::kPaletteSize;
  const PixelFormat layout = facts_of(Format{format}).layout;
  require(palette != nullptr && start <= kSize && count <= kSize - start);
  if (!require(facts_of(Format{format}).bits > 0 && layout.bytes == 2, Status::kHelperBadFormat).is_fine())
    return *this;
  std::array<v_u32, kSize> entries{};
  std::copy_n(palette, count, entries.begin());
  if (std::ranges::max(entries) > UINT16_MAX) {
    for (v_u32& entry : entries) entry = pack(channels_of(layout), Color::from_argb(entry));
  }
  return put(first_word_of(Function::VL_SetTexturePalette), {halves(start, count)}, {entries.data()}, count);
}

vl_error Helper::end() {
  if (is_fine()) return VL_SUCCESS;
  errors = {errors.handler, routine_, status_};
  glidetrace_note_failure(v_routine(routine_), v_error(status_));
  // The handler may never return.
  glidetrace_speak_for(&frame_);
  if (errors.handler != nullptr)
    errors.handler(verite_ == nullptr && buffer_ != nullptr ? board_handle() : verite_, vl_routine(routine_),
                   vl_error(status_), 0);
  glidetrace_speak_for(&frame_);
  return vl_error(status_);
}

}  // namespace glidetrace::redline
