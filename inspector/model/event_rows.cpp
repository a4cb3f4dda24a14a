#include "inspector/model/event_rows.h"

#include <algorithm>

namespace glidetrace::inspector {

namespace {

bool is_beside(const CallStore& calls, size_t record, size_t other) {
  return record < calls.size() && calls.depth(record) == calls.depth(other);
}

// Polling is one question, or two in turn, asked again and again, whatever the answers.
size_t end_of_polling(const CallStore& calls, size_t first) {
  constexpr size_t kLeastPolls = 3;
  const auto is_query = [&](size_t record) {
    return is_beside(calls, record, first) && calls.kind(record) == Kind::kQuery;
  };
  if (!is_query(first) || !is_query(first + 1)) return first;
  const auto repeats = [&](size_t record) {
    return same_request(calls[record], calls[first]) || same_request(calls[record], calls[first + 1]);
  };
  size_t last = first;
  while (is_query(last + 1) && repeats(last + 1)) ++last;
  return last + 1 - first < kLeastPolls ? first : last;
}

}  // namespace

std::string group_name(CallGroup group, Api api) {
  std::string name(group == CallGroup::kLfb ? explainer(api).vocabulary().pixel_access
                                            : kCallGroupNames[size_t(group)]);
  name[0] = char(std::toupper(name[0]));
  return name;
}

CallGroup group_of(const CallStore& calls, size_t record) {
  switch (calls.kind(record)) {
    case Kind::kDraw:
    case Kind::kClear:
    case Kind::kSwap: return CallGroup::kDraws;
    case Kind::kState:
      return calls.signature(record).role == Role::kSetsVertexValue ? CallGroup::kDraws : CallGroup::kState;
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

void EventRows::find_folds() {
  using Content = EventRow::Content;
  folds_.clear();
  opened_.clear();
  const CallStore& calls = frame_->calls;
  const auto add = [&](size_t from, size_t to, Content content) {
    if (to > from) folds_.push_back({uint32_t(from), uint32_t(to), EventRow::Shape::kFolded, content});
  };
  for (size_t first = 0, last = 0; first < calls.size(); first = ++last) {
    if (const Draw* draw = frame_->draw_at(first)) {
      add(first, last = draw->records.last, Content::kDraw);
    } else if (calls.is_stored(first)) {
      while (is_beside(calls, last + 1, first) && calls.is_stored(last + 1)) ++last;
      add(first, last, Content::kStoredCalls);
    } else if (const size_t end = frame_->end_of_list(first); end > first) {
      add(first, end, Content::kPlayedList);
    } else {
      add(first, last = end_of_polling(calls, first), Content::kPolling);
    }
  }
}

std::vector<RecordRange> EventRows::folds_at(size_t record) const {
  std::vector<RecordRange> around;
  for (auto fold = std::ranges::upper_bound(folds_, record, {}, &EventRow::first); fold != folds_.begin();) {
    if ((--fold)->last >= record) around.push_back(fold->records());
    if (frame_->calls.depth(fold->first) == 0) break;
  }
  return around;
}

RecordRange EventRows::as_listed(RecordRange records) const {
  return frame_ && !is_flat() && records.first == records.last && records.last <= frame_->last_record()
             ? RecordRange{records.first, frame_->end_of_list(records.first)}
             : records;
}

bool EventRows::is_listed(size_t record) const {
  const CallStore& calls = frame_->calls;
  const Caller* caller = calls.caller(record);
  return filter_.groups[size_t(group_of(calls, record))] &&
         (!filter_.caller || (caller != nullptr && caller->key() == filter_.caller->key())) &&
         (!filter_.only_marked || bookmarks_.contains(calls.number(record)) ||
          !frame_->marks_in({record, record}).empty());
}

void EventRows::rebuild() {
  using Shape = EventRow::Shape;
  rows_.clear();
  if (!frame_) return;
  std::vector<size_t> ends;  // of the opened rows that the next one is within
  const auto add_call = [&](size_t record) {
    if (is_listed(record))
      rows_.push_back({uint32_t(record), uint32_t(record), Shape::kCall, {}, uint16_t(ends.size())});
  };
  if (matches_) {
    for (const size_t record : matches_->records) add_call(record);
    return;
  }
  auto fold = is_flat() ? folds_.end() : folds_.begin();
  for (size_t record = 0; record < frame_->calls.size(); ++record) {
    while (!ends.empty() && ends.back() < record) ends.pop_back();
    while (fold != folds_.end() && fold->first < record) ++fold;
    if (fold == folds_.end() || fold->first > record) {
      add_call(record);
      continue;
    }
    const bool is_open = opened_.contains(record), is_list = fold->content == EventRow::Content::kPlayedList;
    if (is_list || is_listed(record))
      rows_.push_back(
          {fold->first, fold->last, is_open ? Shape::kOpened : Shape::kFolded, fold->content, uint16_t(ends.size())});
    if (is_open) ends.push_back(fold->last);
    if (is_open && !is_list) add_call(record);
    if (!is_open) record = fold->last;
  }
}

// A draw's row comes before that of its first call.
size_t EventRows::first_row_from(RecordRange records) const {
  const auto is_before = [&](const EventRow& row) {
    return row.first < records.first || (row.first == records.first && row.last > records.last);
  };
  return static_cast<size_t>(std::ranges::partition_point(rows_, is_before) - rows_.begin());
}

std::optional<size_t> EventRows::row_of(RecordRange records) const {
  records = as_listed(records);
  const size_t row = first_row_from(records);
  return row < rows_.size() && rows_[row].records() == records ? std::optional(row) : std::nullopt;
}

RecordRange EventRows::step(RecordRange selection, int64_t by) const {
  if (rows_.empty()) return selection;
  const int64_t row =
      static_cast<int64_t>(first_row_from(as_listed(selection))) + by - (by > 0 && !row_of(selection) ? 1 : 0);
  return rows_[static_cast<size_t>(std::clamp<int64_t>(row, 0, std::ssize(rows_) - 1))].records();
}

RecordRange EventRows::toggle(size_t record) {
  const std::vector<RecordRange> folds = folds_at(record);
  if (folds.empty()) return {record, record};
  if (opened_.erase(folds[0].first) == 0) opened_.insert(folds[0].first);
  rebuild();
  return folds[0];
}

void EventRows::reveal(RecordRange records) {
  bool has_opened = false;
  for (const RecordRange fold : folds_at(records.first))
    has_opened |= fold != as_listed(records) && opened_.insert(fold.first).second;
  if (has_opened) rebuild();
}

std::optional<uint64_t> next_bookmark(const Bookmarks& bookmarks, uint64_t call) {
  if (bookmarks.empty()) return std::nullopt;
  const auto next = bookmarks.upper_bound(call);
  return next != bookmarks.end() ? *next : *bookmarks.begin();
}

}  // namespace glidetrace::inspector
