// A display list, with its tags and the place where it is being edited.
#pragma once

#include <vector>

#include "format/api/slot.h"
#include "format/iris/functions.h"

namespace glidetrace::iris {

class Object {
 public:
  struct Step {
    OwnedCall call;
    std::vector<Slot> slots;  // of a callfunc, whose record has no addresses
  };

  const std::vector<Step>& steps() const { return steps_; }
  bool has_tag(int32_t tag) const;

  // At the editing place, which moves on.
  void add(Step step);
  void add_tag(int32_t tag);

  // The tags that these are given have to be there.
  void insert_at(int32_t tag);
  void replace_at(int32_t tag);
  // These three return false, and change nothing, if their places are out of order or outside the object.
  bool add_tag_beyond(int32_t tag, int32_t from, int32_t steps);
  bool remove_between(int32_t first, int32_t last);
  bool remove_tag(int32_t tag);

 private:
  struct Mark {
    int32_t tag;
    size_t step;  // the one after it
  };
  // Among the steps, and among the marks: those of one step have an order too.
  struct Place {
    size_t step = 0;
    size_t mark = 0;
  };

  size_t mark_of(int32_t tag) const;
  Place after(int32_t tag) const;

  std::vector<Step> steps_;
  std::vector<Mark> marks_;
  Place editing_;
  bool replaces_ = false;
};

}  // namespace glidetrace::iris
