// One call of redline.dll or libredline.so. That is a client of verite, as a title is, and keeps no lock.
#pragma once

#include <initializer_list>
#include <span>

#include "backend/verite/memory/formats.h"
#include "format/redline/functions.h"
#include "interceptor/redline/between_libraries.h"

namespace glidetrace::redline {

// Once a step has failed, the later ones do nothing.
class Helper {
 public:
  using Head = std::initializer_list<uint32_t>;
  struct Data {
    v_memory memory;
    v_u32* address;
    uint64_t words;
  };

  explicit Helper(Origin origin, v_cmdbuffer* buffer = nullptr, v_handle verite = nullptr);
  Helper(const Helper&) = delete;
  Helper& operator=(const Helper&) = delete;
  ~Helper() { glidetrace_speak_for(&frame_); }

  Helper& require(bool holds, Status otherwise = Status::kHelperBadParameter);
  // Takes what a function of verite gave.
  Helper& check(v_error error);
  bool is_fine() const { return status_ == Status::kHelperSuccess; }

  // A command: its first word, the words of `head`, and then lists of so many words each.
  Helper& put(uint32_t first, Head head = {}, std::initializer_list<const v_u32*> lists = {}, uint64_t words = 0);
  // One that so many entries for DMA will follow.
  Helper& announce(uint32_t first, Head head, uint32_t dma_entries);
  Helper& send(const Data& data);
  Helper& put(Function command, Head head, const Data& data) {
    return announce(first_word_of(command), head, 1).send(data);
  }
  Helper& put(Function command, Head head = {}) { return put(first_word_of(command), head); }
  Helper& set(Function setter, uint32_t value) { return put(setter, {value}); }

  Helper& fill_rows(uint32_t address, uint32_t linebytes, uint32_t pixel, uint32_t format, uint32_t width,
                    uint32_t height);
  Helper& write_rows(uint32_t address, uint32_t linebytes, v_memory memory, v_u32* data, uint32_t format,
                     uint32_t data_linebytes, uint32_t width, uint32_t height);
  Helper& set_palette(uint32_t start, uint32_t count, const v_u32* palette, uint32_t format);

  // What the function returns. If it has failed, the title's handler is told first.
  vl_error end();

  static constinit inline ErrorLog errors{.error = Status::kHelperNoError};

 private:
  v_u32* reserve(uint32_t first, Head head, uint64_t more, uint32_t dma_entries);

  Routine routine_;
  CallFrame frame_;
  v_cmdbuffer* buffer_;
  v_handle verite_;
  Status status_ = Status::kHelperSuccess;
};

#define HELPER(...) Helper(GLIDETRACE_ORIGIN __VA_OPT__(, ) __VA_ARGS__)

constexpr uint32_t halves(uint32_t high, uint32_t low) { return high << 16 | (low & UINT16_MAX); }
constexpr uint32_t from_abgr(uint32_t color) {
  return (color & 0xFF00FF00) | (color & 255) << 16 | (color >> 16 & 255);
}

}  // namespace glidetrace::redline
