// A program's objects, and the calls that make, edit and ask about them.
#pragma once

#include <memory>
#include <unordered_map>

#include "backend/diagnostics.h"
#include "interceptor/iris/objects/object.h"

namespace glidetrace::iris {

constexpr size_t kMaxCallsInObject = size_t{1} << 22;

class ObjectStore {
 public:
  explicit ObjectStore(Diagnostics& diagnostics) : diagnostics_(diagnostics) {}

  bool is_open() const { return open_ != nullptr; }
  // Null if there is none. One that is being played outlasts its delobj.
  std::shared_ptr<const Object> find(int32_t id) const;

  // For a call that is stored.
  void compile(const Call& call, const Slots& slots);
  // For makeobj, editobj, the other functions from there to istag, but for those that can be stored. Gives the result.
  int32_t execute(const Call& call);

 private:
  static constexpr int32_t kNone = -1;

  void open(int32_t id, std::shared_ptr<Object> object);
  void edit(const Call& call);
  bool expect_tag(const Call& call, size_t argument, bool is_there);

  Diagnostics& diagnostics_;
  std::unordered_map<int32_t, std::shared_ptr<Object>> objects_;
  std::shared_ptr<Object> open_;
  int32_t open_id_ = kNone;
  int32_t last_generated_object_ = 0;
  int32_t last_generated_tag_ = 0;
};

}  // namespace glidetrace::iris
