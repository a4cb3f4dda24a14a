#include "replayer/output/jpeg_tables.h"

#include <set>

#include "format/base/error.h"

namespace glidetrace {
namespace {

class JpegTables {
 public:
  explicit JpegTables(Bytes file) : file_(file) {}

  // Segments are skipped by their lengths, as stb does, and a marker is looked for anywhere else.
  void check() {
    constexpr size_t kProgressiveFrame = 0xC2, kHuffmanTables = 0xC4, kScan = 0xDA, kEndOfImage = 0xD9;
    for (size_t place = 0; place < file_.size();) {
      if (at(place++) != 0xFF) continue;
      const size_t marker = at(place);
      if (marker == kEndOfImage) return;
      if (marker == 0 || marker == 0xFF || (marker >= 0xD0 && marker < kEndOfImage)) continue;
      const size_t end = place + 1 + (at(place + 1) << 8 | at(place + 2));
      is_progressive_ |= marker == kProgressiveFrame;
      if (marker == kHuffmanTables) define(place + 3, end);
      if (marker == kScan) check_scan(place + 3);
      place = end;
    }
  }

 private:
  size_t at(size_t place) const { return place < file_.size() ? size_t(file_[place]) : 0; }

  void define(size_t table, size_t end) {
    constexpr size_t kCodeLengths = 16, kMostCodes = 256;
    while (table < end) {
      size_t codes = 0;
      for (size_t length = 1; length <= kCodeLengths; ++length) codes += at(table + length);
      if (codes > kMostCodes) throw Error("it is damaged: a Huffman table has {} codes", codes);
      defined_.insert(at(table));
      table += 1 + kCodeLengths + codes;
    }
  }

  // A progressive scan has only the DC or only the AC coefficients, and one that refines the DC needs no table.
  void check_scan(size_t header) const {
    constexpr size_t kAcClass = 0x10;
    const size_t selection = header + 1 + 2 * at(header);
    const bool has_dc = at(selection) == 0, refines = at(selection + 2) >> 4 != 0;
    for (size_t tables = header + 2; tables < selection; tables += 2) {
      if ((has_dc && !refines && !defined_.contains(at(tables) >> 4)) ||
          ((!has_dc || !is_progressive_) && !defined_.contains(kAcClass | (at(tables) & 15))))
        throw Error("it lacks a Huffman table, as frames of Motion JPEG do");
    }
  }

  Bytes file_;
  std::set<size_t> defined_;  // by class and number
  bool is_progressive_ = false;
};

}  // namespace

void check_jpeg_tables(Bytes file) { JpegTables(file).check(); }

}  // namespace glidetrace
