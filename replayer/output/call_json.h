#pragma once

#include "format/api/api.h"
#include "format/call.h"
#include "replayer/output/json.h"
#include "replayer/symbols/caller_names.h"

namespace glidetrace {

// Adds "function", "arguments" and, if it has one, "result" to an object.
void add_call_fields(Api api, const Call& call, Json& object);

// Null for none.
Json caller_json(const Caller* caller, CallerNames& names);

}  // namespace glidetrace
