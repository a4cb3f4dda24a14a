#include "interceptor/iris/objects/object_store.h"

namespace glidetrace::iris {
namespace {

// Each number is given once, even if the program has not used the last one yet.
template <class IsTaken>
int32_t next_free_number(int32_t& last, IsTaken is_taken) {
  do last = last % INT32_MAX + 1;
  while (is_taken(last));
  return last;
}

}  // namespace

std::shared_ptr<const Object> ObjectStore::find(int32_t id) const {
  const auto found = objects_.find(id);
  return found != objects_.end() ? found->second : nullptr;
}

void ObjectStore::compile(const Call& call, const Slots& slots) {
  if (open_->steps().size() >= kMaxCallsInObject)
    return diagnostics_.warn("an object has reached the limit of {} calls; is its closeobj missing?",
                             kMaxCallsInObject);
  Call played = call;
  played.is_stored = false;
  Object::Step step{OwnedCall(played)};
  if (function_of(call) == Function::callfunc) step.slots.assign(slots.begin(), slots.end());
  open_->add(std::move(step));
}

int32_t ObjectStore::execute(const Call& call) {
  const int32_t id = call.signature->argument_count > 0 ? whole(call, 0) : kNone;
  switch (function_of(call)) {
    case Function::makeobj: open(id, objects_[id] = std::make_shared<Object>()); break;
    case Function::editobj:
      if (objects_.contains(id)) {
        open(id, objects_[id]);
      } else {
        diagnostics_.warn("editobj: there is no such object");
      }
      break;
    case Function::delobj:
      objects_.erase(id);
      if (id == open_id_) open_.reset();
      break;
    case Function::isobj: return objects_.contains(id) ? 1 : 0;
    case Function::istag: return is_open() && open_->has_tag(id) ? 1 : 0;
    case Function::getopenobj: return is_open() ? open_id_ : kNone;
    case Function::genobj:
      return next_free_number(last_generated_object_, [&](int32_t each) { return objects_.contains(each); });
    case Function::gentag:
      return next_free_number(last_generated_tag_, [&](int32_t each) { return is_open() && open_->has_tag(each); });
    default: edit(call);
  }
  return 0;
}

// This closes one that is open, and SGI's flight counts on that.
void ObjectStore::open(int32_t id, std::shared_ptr<Object> object) {
  open_ = std::move(object);
  open_id_ = id;
  open_->insert_at(kEndTag);
}

bool ObjectStore::expect_tag(const Call& call, size_t argument, bool is_there) {
  if (open_->has_tag(whole(call, argument)) == is_there) return true;
  diagnostics_.warn("{}: the open object has {}", call.signature->name, is_there ? "no such tag" : "this tag already");
  return false;
}

void ObjectStore::edit(const Call& call) {
  if (!is_open()) return diagnostics_.warn("{}: no object is open", call.signature->name);
  const int32_t tag = whole(call, 0);
  switch (function_of(call)) {
    case Function::closeobj: return open_.reset();
    case Function::maketag:
      if (expect_tag(call, 0, false)) open_->add_tag(tag);
      break;
    case Function::objinsert:
      if (expect_tag(call, 0, true)) open_->insert_at(tag);
      break;
    case Function::objreplace:
      if (expect_tag(call, 0, true)) open_->replace_at(tag);
      break;
    case Function::deltag:
      if (expect_tag(call, 0, true) && !open_->remove_tag(tag))
        diagnostics_.warn("deltag: STARTTAG and ENDTAG cannot be deleted");
      break;
    case Function::newtag:
      if (expect_tag(call, 0, false) && expect_tag(call, 1, true) &&
          !open_->add_tag_beyond(tag, whole(call, 1), whole(call, 2)))
        diagnostics_.warn("newtag: the offset leads out of the object");
      break;
    case Function::objdelete:
      if (expect_tag(call, 0, true) && expect_tag(call, 1, true) && !open_->remove_between(tag, whole(call, 1)))
        diagnostics_.warn("objdelete: the second tag comes before the first");
      break;
    default: break;
  }
}

}  // namespace glidetrace::iris
