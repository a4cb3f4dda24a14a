#include "interceptor/iris/objects/object.h"

namespace glidetrace::iris {

size_t Object::mark_of(int32_t tag) const {
  return size_t(std::ranges::find(marks_, tag, &Mark::tag) - marks_.begin());
}

bool Object::has_tag(int32_t tag) const { return tag == kStartTag || tag == kEndTag || mark_of(tag) < marks_.size(); }

Object::Place Object::after(int32_t tag) const {
  if (tag == kStartTag) return {};
  if (tag == kEndTag) return {steps_.size(), marks_.size()};
  const size_t mark = mark_of(tag);
  return {marks_[mark].step, mark + 1};
}

void Object::add(Step step) {
  if (replaces_ && editing_.step < steps_.size()) {
    while (editing_.mark < marks_.size() && marks_[editing_.mark].step == editing_.step) ++editing_.mark;
    steps_[editing_.step++] = std::move(step);
    return;
  }
  steps_.insert(steps_.begin() + ptrdiff_t(editing_.step++), std::move(step));
  for (Mark& later : std::span(marks_).subspan(editing_.mark)) ++later.step;
}

void Object::add_tag(int32_t tag) { marks_.insert(marks_.begin() + ptrdiff_t(editing_.mark++), {tag, editing_.step}); }

void Object::insert_at(int32_t tag) {
  editing_ = after(tag);
  replaces_ = false;
}

void Object::replace_at(int32_t tag) {
  editing_ = after(tag);
  replaces_ = true;
}

bool Object::add_tag_beyond(int32_t tag, int32_t from, int32_t steps) {
  const int64_t step = int64_t(after(from).step) + steps;
  if (step < 0 || step > int64_t(steps_.size())) return false;
  const auto mark = std::ranges::upper_bound(marks_, size_t(step), {}, &Mark::step);
  if (size_t(step) < editing_.step) ++editing_.mark;
  marks_.insert(mark, {tag, size_t(step)});
  return true;
}

bool Object::remove_between(int32_t first, int32_t last) {
  const Place from = after(first);
  Place to = after(last);
  if (first != last) {
    if (first == kEndTag || last == kStartTag) return false;
    if (last != kEndTag) --to.mark;
    if (to.mark < from.mark) return false;
  }
  steps_.erase(steps_.begin() + ptrdiff_t(from.step), steps_.begin() + ptrdiff_t(to.step));
  marks_.erase(marks_.begin() + ptrdiff_t(from.mark), marks_.begin() + ptrdiff_t(to.mark));
  for (Mark& later : std::span(marks_).subspan(from.mark)) later.step -= to.step - from.step;
  insert_at(kEndTag);
  return true;
}

bool Object::remove_tag(int32_t tag) {
  const size_t mark = mark_of(tag);
  if (mark == marks_.size()) return false;
  marks_.erase(marks_.begin() + ptrdiff_t(mark));
  if (mark < editing_.mark) --editing_.mark;
  return true;
}

}  // namespace glidetrace::iris
