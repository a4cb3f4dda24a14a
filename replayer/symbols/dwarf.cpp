#include <libdwarf/dwarf.h>
#include <libdwarf/libdwarf.h>

#include <algorithm>
#include <vector>

#include "format/base/error.h"
#include "format/base/tool/places.h"
#include "replayer/symbols/symbol_file.h"

namespace glidetrace {
namespace {

// What libdwarf hands out lasts until its file is closed, unless it is given back.
using Die = std::unique_ptr<Dwarf_Die_s, decltype(&dwarf_dealloc_die)>;

constexpr int kDeepestDie = 64;

class DwarfFile final : public SymbolFile {
 public:
  DwarfFile(const Path& path, uint64_t image_base) : image_base_(image_base), file_(open_stream(path)) {
    if (!file_) throw Error("it cannot be opened");
    Dwarf_Debug opened = nullptr;
    const int result =
        dwarf_init_b(fileno(file_.get()), DW_DLC_READ, DW_GROUPNUMBER_ANY, nullptr, nullptr, &opened, &error_);
    if (result == DW_DLV_ERROR) throw Error("it is damaged ({})", dwarf_errmsg(error_));
    debug_.reset(opened);
    while (debug_ && dwarf_next_cu_header_d(opened, 1, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr,
                                            nullptr, nullptr, nullptr, &error_) == DW_DLV_OK) {
      if (Die unit = sibling_of(nullptr)) read_lines(units_.emplace_back(std::move(unit)).get());
    }
    if (rows_.empty()) throw Error("it has no DWARF line table; build it with -g, or give the linker's map");
    std::ranges::stable_sort(rows_, {}, [](const Row& row) { return std::pair(row.address, row.unit != nullptr); });
  }

  SourcePlace find(uint64_t offset) const override {
    const uint64_t address = image_base_ + offset;
    const auto after = std::ranges::upper_bound(rows_, address, {}, &Row::address);
    if (after == rows_.begin() || std::prev(after)->unit == nullptr) return {};
    const Row& row = *std::prev(after);
    Dwarf_Off reached = 0;
    return {function_in(row.unit, row.unit, address, 0, reached), row.file, row.line};
  }

 private:
  struct Row {
    Dwarf_Addr address;
    Dwarf_Die unit;  // null at the end of a stretch of code
    Dwarf_Unsigned line;
    const char* file;
  };

  struct Closer {
    void operator()(Dwarf_Debug debug) const {
      Dwarf_Error error = nullptr;
      dwarf_finish(debug, &error);
    }
  };

  Die sibling_of(Dwarf_Die die) const {
    Dwarf_Die next = nullptr;
    return {dwarf_siblingof_b(debug_.get(), die, 1, &next, &error_) == DW_DLV_OK ? next : nullptr, dwarf_dealloc_die};
  }

  Die child_of(Dwarf_Die die) const {
    Dwarf_Die first = nullptr;
    return {dwarf_child(die, &first, &error_) == DW_DLV_OK ? first : nullptr, dwarf_dealloc_die};
  }

  Dwarf_Attribute attribute(Dwarf_Die die, Dwarf_Half name) const {
    Dwarf_Attribute found = nullptr;
    return dwarf_attr(die, name, &found, &error_) == DW_DLV_OK ? found : nullptr;
  }

  void read_lines(Dwarf_Die unit) {
    Dwarf_Unsigned version = 0;
    Dwarf_Small tables = 0;
    Dwarf_Line_Context context = nullptr;
    if (dwarf_srclines_b(unit, &version, &tables, &context, &error_) != DW_DLV_OK) return;
    Dwarf_Line* lines = nullptr;
    Dwarf_Signed count = 0;
    if (dwarf_srclines_from_linecontext(context, &lines, &count, &error_) != DW_DLV_OK) count = 0;
    // In DWARF 5 libdwarf starts each stretch with file 0, where the standard has 1. GCC never means file 0.
    char* producer = nullptr;
    const bool is_from_gcc = dwarf_die_text(unit, DW_AT_producer, &producer, &error_) == DW_DLV_OK &&
                             std::string_view(producer).starts_with("GNU");
    char** names = nullptr;
    Dwarf_Signed file_count = 0;
    if (dwarf_srcfiles(unit, &names, &file_count, &error_) != DW_DLV_OK) file_count = 0;
    size_t sequence = rows_.size();
    for (Dwarf_Line line : std::span(lines, size_t(count))) {
      Row row{.unit = unit};
      Dwarf_Bool ends = 0;
      Dwarf_Unsigned file = 0;
      dwarf_lineaddr(line, &row.address, &error_);
      dwarf_lineno(line, &row.line, &error_);
      dwarf_lineendsequence(line, &ends, &error_);
      dwarf_line_srcfileno(line, &file, &error_);
      file = version < 5 ? file - 1 : is_from_gcc ? std::max<Dwarf_Unsigned>(file, 1) : file;
      row.file = file < Dwarf_Unsigned(file_count) ? names[file] : "";
      if (ends != 0) row.unit = nullptr;
      // Of the rows for one address, the last counts.
      if (rows_.size() > sequence && rows_.back().address == row.address) rows_.pop_back();
      rows_.push_back(row);
      if (ends == 0) continue;
      if (rows_[sequence].address == 0) rows_.resize(sequence);  // The linker has left this code out.
      sequence = rows_.size();
    }
    dwarf_srclines_dealloc_b(context);
  }

  // DWARF 5's.
  bool range_list_holds(Dwarf_Attribute list, Dwarf_Half form, Dwarf_Unsigned place, Dwarf_Addr address) const {
    Dwarf_Rnglists_Head head = nullptr;
    Dwarf_Unsigned count = 0, set = 0;
    if (dwarf_rnglists_get_rle_head(list, form, place, &head, &count, &set, &error_) != DW_DLV_OK) return false;
    bool holds = false;
    for (Dwarf_Unsigned i = 0; i < count; ++i) {
      unsigned length = 0, kind = 0;
      Dwarf_Unsigned raw_low = 0, raw_high = 0, low = 0, high = 0;
      Dwarf_Bool is_unknown = 0;
      dwarf_get_rnglists_entry_fields_a(head, i, &length, &kind, &raw_low, &raw_high, &is_unknown, &low, &high,
                                        &error_);
      holds |= kind != DW_RLE_base_address && kind != DW_RLE_base_addressx && address >= low && address < high;
    }
    dwarf_dealloc_rnglists_head(head);
    return holds;
  }

  bool ranges_hold(Dwarf_Die unit, Dwarf_Die die, Dwarf_Attribute list, Dwarf_Addr address) const {
    Dwarf_Half form = 0, version = 0, offset_size = 0;
    Dwarf_Unsigned place = 0;
    dwarf_whatform(list, &form, &error_);
    dwarf_get_version_of_die(die, &version, &offset_size);
    (form == DW_FORM_sec_offset ? dwarf_global_formref : dwarf_formudata)(list, &place, &error_);
    if (version >= 5) return range_list_holds(list, form, place, address);
    Dwarf_Ranges* ranges = nullptr;
    Dwarf_Signed count = 0;
    if (dwarf_get_ranges_a(debug_.get(), place, die, &ranges, &count, nullptr, &error_) != DW_DLV_OK) return false;
    Dwarf_Addr base = 0;
    dwarf_lowpc(unit, &base, &error_);
    bool holds = false;
    for (const auto& [low, high, kind] : std::span(ranges, size_t(count))) {
      if (kind == DW_RANGES_ADDRESS_SELECTION) base = high;
      holds |= kind == DW_RANGES_ENTRY && address >= base + low && address < base + high;
    }
    dwarf_ranges_dealloc(debug_.get(), ranges, count);
    return holds;
  }

  bool holds(Dwarf_Die unit, Dwarf_Die die, Dwarf_Addr address) const {
    if (Dwarf_Attribute list = attribute(die, DW_AT_ranges)) return ranges_hold(unit, die, list, address);
    Dwarf_Addr low = 0, high = 0;
    Dwarf_Half form = 0;
    Dwarf_Form_Class kind{};
    return dwarf_lowpc(die, &low, &error_) == DW_DLV_OK &&
           dwarf_highpc_b(die, &high, &form, &kind, &error_) == DW_DLV_OK && low != 0 && address >= low &&
           address < (kind == DW_FORM_CLASS_CONSTANT ? low + high : high);
  }

  // It may be with the function that this is a copy of, or with its declaration.
  std::string name_of(Dwarf_Die die, int depth) const {
    if (char* name = nullptr; dwarf_diename(die, &name, &error_) == DW_DLV_OK) return name;
    Dwarf_Attribute link = attribute(die, DW_AT_abstract_origin);
    if (link == nullptr) link = attribute(die, DW_AT_specification);
    Dwarf_Off place = 0;
    Dwarf_Die other = nullptr;
    if (link == nullptr || depth >= kDeepestDie || dwarf_global_formref(link, &place, &error_) != DW_DLV_OK ||
        dwarf_offdie_b(debug_.get(), place, 1, &other, &error_) != DW_DLV_OK)
      return "";
    return name_of(Die(other, dwarf_dealloc_die).get(), depth + 1);
  }

  // A damaged file can lead back to an entry that was met before.
  bool goes_beyond(Dwarf_Die die, Dwarf_Off& reached) const {
    Dwarf_Off place = 0;
    if (dwarf_dieoffset(die, &place, &error_) != DW_DLV_OK || place <= reached) return false;
    reached = place;
    return true;
  }

  // The innermost, which is the one that the line is of.
  std::string function_in(Dwarf_Die unit, Dwarf_Die parent, Dwarf_Addr address, int depth, Dwarf_Off& reached) const {
    if (depth >= kDeepestDie) return "";
    for (Die die = child_of(parent); die && goes_beyond(die.get(), reached); die = sibling_of(die.get())) {
      std::string name = function_in(unit, die.get(), address, depth + 1, reached);
      Dwarf_Half tag = 0;
      dwarf_tag(die.get(), &tag, &error_);
      if (name.empty() && (tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine) &&
          holds(unit, die.get(), address))
        name = name_of(die.get(), 0);
      if (!name.empty()) return name;
    }
    return "";
  }

  uint64_t image_base_;
  mutable Dwarf_Error error_ = nullptr;  // without a place for it, libdwarf would abort
  Stream file_;
  std::unique_ptr<Dwarf_Debug_s, Closer> debug_;
  std::vector<Die> units_;
  std::vector<Row> rows_;  // by address
};

}  // namespace

std::unique_ptr<SymbolFile> read_dwarf(const Path& path, uint64_t image_base) {
  return std::make_unique<DwarfFile>(path, image_base);
}

}  // namespace glidetrace
