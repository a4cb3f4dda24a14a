#include "inspector/model/event_rows.h"

#include <algorithm>

namespace glidetrace::inspector {

CallGroup group_of(const Signature& signature) {
  switch (signature.kind) {
    case Kind::kDraw:
    case Kind::kClear:
    case Kind::kSwap: return CallGroup::kDraws;
    case Kind::kState: return CallGroup::kState;
    case Kind::kTexture: return CallGroup::kTextures;
    case Kind::kLfb: return CallGroup::kLfb;
    default: return CallGroup::kOther;
  }
}

void EventRows::update(const Inspection& inspection, const EventFilter& filter, const Bookmarks& bookmarks) {
  if (frame_ == inspection.frame() && matches_ == inspection.matches() && filter_ == filter && bookmarks_ == bookmarks)
    return;
  if (std::exchange(frame_, inspection.frame()) != inspection.frame()) find_folds();
  matches_ = inspection.matches();
  filter_ = filter;
  bookmarks_ = bookmarks;
  rebuild();
}

// Polling is one question, or two in turn, asked again and again, whatever the answers.
void EventRows::find_folds() {
  constexpr size_t kLeastPolls = 3;
  folds_.clear();
  opened_.clear();
  const CallStore& calls = frame_->calls;
  const auto is_query = [&](size_t record) {
    return record < calls.size() && calls.signature(record).kind == Kind::kQuery;
  };
  for (size_t first = 0, last = 0; first < calls.size(); first = ++last) {
    if (const Draw* draw = frame_->draw_at(first)) {
      last = draw->records.last;
    } else if (is_query(first) && is_query(first + 1)) {
      const auto repeats = [&](size_t record) {
        return same_request(calls[record], calls[first]) || same_request(calls[record], calls[first + 1]);
      };
      while (is_query(last + 1) && repeats(last + 1)) ++last;
      if (last + 1 - first < kLeastPolls) last = first;
    }
    if (last > first) folds_.push_back({first, last});
  }
}

std::optional<RecordRange> EventRows::fold_at(size_t record) const {
  const auto fold = std::ranges::lower_bound(folds_, record, {}, &RecordRange::last);
  return fold != folds_.end() && fold->contains(record) ? std::optional(*fold) : std::nullopt;
}

void EventRows::rebuild() {
  using Shape = EventRow::Shape;
  rows_.clear();
  if (!frame_) return;
  const CallStore& calls = frame_->calls;
  const auto is_listed = [&](size_t record) {
    const Caller* caller = calls.caller(record);
    return filter_.groups[size_t(group_of(calls.signature(record)))] &&
           (!filter_.caller || (caller != nullptr && caller->key() == filter_.caller->key())) &&
           (!filter_.only_marked || bookmarks_.contains(calls.number(record)) ||
            !frame_->marks_in({record, record}).empty());
  };
  const auto add = [&](size_t first, size_t last, Shape shape) {
    if (is_listed(first)) rows_.push_back({uint32_t(first), uint32_t(last), shape});
  };
  if (matches_) {
    for (const size_t record : matches_->records) add(record, record, Shape::kCall);
    return;
  }
  size_t next = 0;
  for (const auto [first, last] : filter_.only_marked || filter_.caller ? std::span<const RecordRange>() : folds_) {
    for (; next < first; ++next) add(next, next, Shape::kCall);
    const bool is_open = opened_.contains(first);
    add(first, last, is_open ? Shape::kOpened : Shape::kFolded);
    for (next = is_open ? first : last + 1; next <= last; ++next) add(next, next, Shape::kInner);
  }
  for (; next < calls.size(); ++next) add(next, next, Shape::kCall);
}

// A draw's row comes before that of its first call.
size_t EventRows::first_row_from(RecordRange records) const {
  const auto is_before = [&](const EventRow& row) {
    return row.first < records.first || (row.first == records.first && row.last > records.last);
  };
  return static_cast<size_t>(std::ranges::partition_point(rows_, is_before) - rows_.begin());
}

std::optional<size_t> EventRows::row_of(RecordRange records) const {
  const size_t row = first_row_from(records);
  return row < rows_.size() && rows_[row].records() == records ? std::optional(row) : std::nullopt;
}

RecordRange EventRows::step(RecordRange selection, int64_t by) const {
  if (rows_.empty()) return selection;
  const int64_t row = static_cast<int64_t>(first_row_from(selection)) + by - (by > 0 && !row_of(selection) ? 1 : 0);
  return rows_[static_cast<size_t>(std::clamp<int64_t>(row, 0, std::ssize(rows_) - 1))].records();
}

RecordRange EventRows::toggle(size_t record) {
  const std::optional<RecordRange> fold = fold_at(record);
  if (!fold) return {record, record};
  if (opened_.erase(fold->first) == 0) opened_.insert(fold->first);
  rebuild();
  return *fold;
}

void EventRows::reveal(RecordRange records) {
  const std::optional<RecordRange> fold = fold_at(records.first);
  if (fold && *fold != records && opened_.insert(fold->first).second) rebuild();
}

std::optional<uint64_t> next_bookmark(const Bookmarks& bookmarks, uint64_t call) {
  if (bookmarks.empty()) return std::nullopt;
  const auto next = bookmarks.upper_bound(call);
  return next != bookmarks.end() ? *next : *bookmarks.begin();
}

}  // namespace glidetrace::inspector
