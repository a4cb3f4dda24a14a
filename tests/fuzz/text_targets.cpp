// The files and texts that people write.
#include "format/base/error.h"
#include "format/call_set.h"
#include "format/glide/board.h"
#include "format/glide/texture_file.h"
#include "interceptor/iris/input/menus.h"
#include "interceptor/settings.h"
#include "replayer/symbols/symbol_file.h"
#include "tests/fuzz/targets.h"

namespace glidetrace::fuzz {
namespace {

using namespace std::string_view_literals;

std::vector<Buffer> texts(std::initializer_list<std::string_view> all) {
  std::vector<Buffer> seeds;
  for (const std::string_view each : all) append(seeds.emplace_back(), text_bytes(each));
  return seeds;
}

void read_texture_file(Bytes input) {
  try {
    const TextureFile file(input);
    require(file.table().size() == table_size(file.shape().format), "the table has the size of its format");
    require(file.texels().size() == file.shape().host_bytes(), "the texels have the size of their shape");
    require(file.missing_bytes() <= kMaxTextureFileBytes, "no more is missing than a file has");
  } catch (const Error&) {
    // It is refused.
  }
}

void read_call_set(Bytes input) {
  // A name in the text itself would open any file of this machine.
  const bool is_file = as_text(input).find('@') != std::string_view::npos || input.size() % 2 == 0;
  try {
    const CallSet set = CallSet::parse(is_file ? "@" + to_utf8(scratch_file(input)) : std::string(as_text(input)));
    const NumberRange bounds = set.bounds();
    require(set.contains_frame(bounds.first), "a set has its first member");
    require(bounds.first == 0 || !set.contains_frame(bounds.first - 1), "a set has none before its first");
    require(bounds.last == kEndless || !set.contains_frame(bounds.last + 1), "a set has none after its last");
  } catch (const Error& error) {
    require(printable(error.what()).find('\x1B') == std::string::npos, "a message cannot drive a terminal");
  }
}

void read_ini(Bytes input) {
  Settings settings;
  try {
    settings.apply_ini(as_text(input), "/nonexistent");
  } catch (const Error&) {
    // It is no text, and is ignored as a whole.
  }
  Board::parse(settings.board).validate();
  require(settings.frames.first <= settings.frames.last && settings.raster.threads <= kMaxThreads,
          "settings are in range");
}

// As a script, and as the text of a menu that the script chooses from.
void read_events(Bytes input) {
  try {
    const iris::Script script = iris::Script::parse(as_text(input));
    require(std::ranges::is_sorted(script.events, {}, &iris::ScriptedEvent::frame), "events are in order");
    for (const std::string& complaint : script.complaints)
      require(complaint.find('\x1B') == std::string::npos, "a complaint cannot drive a terminal");
    iris::Menus menus;
    const int32_t menu = menus.create();
    menus.add(menu, as_text(input), {});
    for (const iris::MenuChoice& choice : script.choices) menus.outcome_of(menu, menus.path_of(menu, choice)).result();
  } catch (const Error&) {
    // It is no text, or chooses what is not there.
  }
}

void read_map(Bytes input) {
  try {
    const std::unique_ptr<SymbolFile> map = read_linker_map(as_text(input));
    for (const uint64_t offset : {uint64_t{0}, uint64_t{0x1120}, UINT64_MAX})
      require(map->find(offset).function.find('\n') == std::string::npos, "a function's name is one line");
  } catch (const Error&) {
    // It is no map.
  }
}

}  // namespace

const Target kMapsTarget{
    "maps", read_map, [] {
      return texts(
          {"Preferred load address is 00400000\r\n 0001:00000000 000002c0H .text CODE\r\n 0001:00000120 _draw 00401120 "
           "f a.obj\r\n"
           "Line numbers for a.obj(a.c) segment .text\r\n 12 0001:00000120 13 0001:00000126\r\n",
           " 0x400000 __image_base__ = 0x400000\n .text 0x401100 0x2c0 game.o\n 0x401120 draw(int, int)\n"});
    }};

const Target kTextureFileTarget{
    "3df", read_texture_file, [] {
      return texts({"3df v1.1\nrgb565\nlod range: 1 4\naspect ratio: 2 1\n0123456789abcdefghijklmn",
                    "3DF V1.0\r\n# made here\r\nYIQ\r\nlod range: 2 2\r\naspect ratio: 1 8\r\n",
                    "3df\nap88\nlod range: 256 256\naspect ratio: 1 1\n"});
    }};

const Target kCallSetTarget{"sets", read_call_set, [] {
                              return texts({"5,10-20,0-100/10", "*/draw */frame\r\n7- # more", "18446744073709551615/2",
                                            "\xFF\xFE"
                                            "1\0-\0"
                                            "2\0"sv});
                            }};

const Target kIniTarget{
    "ini", read_ini, [] {
      return texts({"[glidetrace]\r\nFile = \"a b.gtrace\" ; where\ndriver=x.dll\nlog=-\nframes=3-9\ntrigger=2\n",
                    "\xEF\xBB\xBF"
                    "GLIDETRACE_BOARD=voodoo1,tmus=2,tmu-mb=4,fb-mb=2\nthreads=3\nreference=yes\nwindow=off",
                    "\xFF\xFEl\0o\0g\0=\0\x3D\xD8\x00\xDE"sv, "\xFE\xFF\0l\0o\0g\0=\0a"sv});
    }};

const Target kEventsTarget{
    "events", read_events, [] {
      return texts({"frame 4 key space\r\nFrame 9: mouse 100, -2 # there\nclick right\ntype \"a B\"\nclose",
                    "press ctrl\nvaluator dial0 5\nmenu 2 > b\nmenu none\n|Title %t %F|a %x-3 %l|b %m"});
    }};

}  // namespace glidetrace::fuzz
