#include "interceptor/iris/input/script.h"

#include <algorithm>
#include <utility>

#include "format/base/error.h"
#include "format/base/file.h"
#include "format/base/log.h"
#include "format/iris/types.h"
#include "interceptor/iris/input/keyboard.h"
#include "interceptor/settings.h"

namespace glidetrace::iris {
namespace {

using Action = ScriptedEvent::Action;

constexpr size_t kMaxComplaintsLogged = 10;
constexpr size_t kMaxQuotedBytes = 80;

struct ScriptLine {
  uint64_t frame = 0;
  std::vector<ScriptedEvent> events;
  bool ends_with_own_release = false;
  std::optional<MenuChoice> choice;
};

bool starts_comment(std::string_view text) { return text.starts_with('#') || text.starts_with(';'); }

// A number may have a colon or a comma after it.
std::string take_word(std::string_view& rest) {
  const bool is_number = rest.find_first_of("-0123456789") == 0;
  const std::string_view word = rest.substr(0, rest.find_first_of(is_number ? " :," : " "));
  rest = trimmed(rest.substr(word.size()));
  if (is_number && (rest.starts_with(':') || rest.starts_with(','))) rest = trimmed(rest.substr(1));
  return lower_case(word);
}

void expect_end(std::string_view rest) {
  if (!rest.empty() && !starts_comment(rest)) throw Error("'{}' is too much", rest);
}

int take_value(std::string_view& rest) {
  const std::string word = take_word(rest);
  const bool is_negative = word.starts_with('-');
  const std::optional<uint64_t> size = parse_number(std::string_view(word).substr(is_negative ? 1 : 0));
  if (word.empty()) throw Error("a number is missing");
  if (!size || *size > INT16_MAX) throw Error("'{}' is not a whole number from -32767 to 32767", word);
  return is_negative ? -int(*size) : int(*size);
}

std::optional<Device> device_named(const std::string& name) {
  using enum Device;
  constexpr auto kOtherNames = std::to_array<std::pair<std::string_view, Device>>({{"escape", kESCKEY},
                                                                                   {"enter", kRETKEY},
                                                                                   {"return", kRETKEY},
                                                                                   {"delete", kDELKEY},
                                                                                   {"shift", kLEFTSHIFTKEY},
                                                                                   {"control", kLEFTCTRLKEY},
                                                                                   {"alt", kLEFTALTKEY},
                                                                                   {"slash", kVIRGULEKEY}});
  for (const auto& [other, device] : kOtherNames) {
    if (name == other) return device;
  }
  for (const Symbol& symbol : spellings(value_type(Type::kDevice))) {
    const std::string spelling = lower_case(symbol.name);
    if (spelling == name || spelling == name + "key" || spelling == name + "arrowkey") return Device(symbol.value);
  }
  return std::nullopt;
}

// The name may be a sign that would otherwise start a comment.
Keystroke button_named(std::string_view rest) {
  const std::string name = lower_case(rest.substr(0, rest.find(' ')));
  if (name.empty()) throw Error("the name of a key or button is missing");
  expect_end(trimmed(rest.substr(name.size())));
  if (const std::optional<Keystroke> stroke = name.size() == 1 ? keystroke_for(name[0]) : std::nullopt) return *stroke;
  const std::optional<Device> device = device_named(name);
  if (!device || !is_button(*device))
    throw Error("there is no key or button '{}'; device.h has the names, such as SPACEKEY and LEFTMOUSE", name);
  return {*device};
}

Device mouse_button_named(std::string_view rest) {
  const std::string name = starts_comment(rest) ? "" : take_word(rest);
  expect_end(rest);
  if (name.empty() || name == "left" || name == "leftmouse") return Device::kLEFTMOUSE;
  if (name == "middle" || name == "middlemouse") return Device::kMIDDLEMOUSE;
  if (name == "right" || name == "rightmouse") return Device::kRIGHTMOUSE;
  throw Error("the mouse has a left, a middle and a right button, and no '{}'", name);
}

void add_stroke(ScriptLine& line, Keystroke stroke) {
  const auto add = [&](Action action, Device device) { line.events.push_back({.action = action, .device = device}); };
  if (stroke.is_shifted) add(Action::kPress, Device::kLEFTSHIFTKEY);
  add(Action::kPress, stroke.key);
  add(Action::kRelease, stroke.key);
  if (stroke.is_shifted) add(Action::kRelease, Device::kLEFTSHIFTKEY);
  line.ends_with_own_release = true;
}

void add_typing(ScriptLine& line, std::string_view text) {
  if (text.empty()) throw Error("the text to type is missing");
  for (const char character : text) {
    const std::optional<Keystroke> stroke = keystroke_for(character);
    if (!stroke) throw Error("only ASCII can be typed");
    add_stroke(line, *stroke);
  }
}

MenuChoice choice_in(std::string_view rest) {
  if (lower_case(bare_value(rest)) == "none") return {};
  MenuChoice choice;
  for (const std::string_view step : split(bare_value(rest), ">")) choice.emplace_back(step);
  if (choice.empty()) throw Error("the label or the number of an entry is missing; 'menu none' chooses nothing");
  return choice;
}

ScriptedEvent plain_event(const std::string& verb, std::string_view rest) {
  ScriptedEvent event;
  if (verb == "mouse") {
    event = {.action = Action::kMouse, .values = {take_value(rest), take_value(rest)}};
  } else if (verb == "valuator") {
    const std::string name = take_word(rest);
    const std::optional<Device> device = device_named(name);
    if (!device || !is_valuator(*device))
      throw Error("there is no valuator '{}'; device.h has the names, such as DIAL0", name);
    event = {.action = Action::kValuator, .device = *device, .values = {take_value(rest)}};
  } else if (verb == "redraw" || verb == "close") {
    event.action = verb == "close" ? Action::kClose : Action::kRedraw;
  } else {
    throw Error("'{}' is none of key, press, release, type, mouse, click, valuator, menu, redraw and close", verb);
  }
  expect_end(rest);
  return event;
}

ScriptLine parse_line(std::string_view rest, uint64_t earlier_frame) {
  ScriptLine line{earlier_frame};
  std::string verb = take_word(rest);
  if (verb == "frame") {
    const std::string number = take_word(rest);
    const std::optional<uint64_t> frame = parse_number(number);
    if (!frame || *frame > UINT32_MAX) throw Error("'{}' is not the number of a frame", number);
    line.frame = *frame;
    if (rest.empty() || starts_comment(rest)) return line;
    verb = take_word(rest);
  }
  if (verb == "key" || verb == "click") {
    add_stroke(line, verb == "key" ? button_named(rest) : Keystroke{mouse_button_named(rest)});
  } else if (verb == "press" || verb == "release") {
    line.events.push_back(
        {.action = verb == "press" ? Action::kPress : Action::kRelease, .device = button_named(rest).key});
  } else if (verb == "type") {
    add_typing(line, bare_value(rest));
  } else if (verb == "menu") {
    line.choice = choice_in(rest);
  } else {
    line.events.push_back(plain_event(verb, rest));
  }
  return line;
}

// A key that no other event follows in its frame is held until the next.
void append_events(std::deque<ScriptedEvent>& events, const ScriptLine& line, bool is_last_of_frame) {
  for (ScriptedEvent event : line.events) {
    event.frame = line.frame;
    events.push_back(event);
  }
  if (!line.ends_with_own_release || !is_last_of_frame) return;
  const auto last_press = std::ranges::find(events.rbegin(), events.rend(), Action::kPress, &ScriptedEvent::action);
  last_press.base()->waits_for_frame = true;
}

}  // namespace

Script Script::parse(std::string_view content) {
  const std::string text = decode_text_file(content);
  Script script;
  std::vector<ScriptLine> lines;
  for (size_t start = 0, number = 1; start < text.size(); ++number) {
    const size_t end = std::min(text.find('\n', start), text.size());
    const std::string_view line = trimmed(std::string_view(text).substr(start, end - start));
    start = end + 1;
    try {
      if (!line.empty() && !starts_comment(line))
        lines.push_back(parse_line(line, lines.empty() ? 0 : lines.back().frame));
    } catch (const Error& error) {
      script.complaints.push_back(printable(
          fmt::format("line {}, '{}', is ignored: {:.200}", number, line.substr(0, kMaxQuotedBytes), error.what())));
    }
  }
  std::ranges::stable_sort(lines, {}, &ScriptLine::frame);
  for (const ScriptLine& line : lines) {
    if (line.choice) script.choices.push_back(*line.choice);
  }
  std::erase_if(lines, [](const ScriptLine& line) { return line.events.empty(); });
  for (size_t i = 0; i < lines.size(); ++i)
    append_events(script.events, lines[i], i + 1 == lines.size() || lines[i + 1].frame != lines[i].frame);
  return script;
}

Script Script::read(const Path& path) try {
  const Buffer content = read_file(path, kMaxBytes + 1);
  if (content.size() > kMaxBytes) throw Error("a script has at most {}", byte_size(kMaxBytes));
  Script script = parse(as_text(content));
  const size_t logged = std::min(script.complaints.size(), kMaxComplaintsLogged);
  for (size_t i = 0; i < logged; ++i) log::warn("{}: {}", to_utf8(path), script.complaints[i]);
  if (script.complaints.size() > logged)
    log::warn("{}: and {} more", to_utf8(path), counted(script.complaints.size() - logged, "line"));
  return script;
} catch (const std::runtime_error& error) {
  log::warn("the events of {} are ignored: {}", to_utf8(path), error.what());
  return {};
}

}  // namespace glidetrace::iris
