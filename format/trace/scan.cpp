#include "format/trace/scan.h"

#include "format/base/error.h"
#include "format/trace/call_codec.h"
#include "format/trace/segment_writer.h"
#include "format/trace/wire.h"

namespace glidetrace {
namespace {

// Returns what is wrong with the segment, if anything.
std::optional<std::string> count_segment(Api api, const Segment& segment, IndexBuilder& index) {
  index.start_segment(segment.offset);
  Call call;
  BlobNumbers blobs;
  try {
    for (const Bytes batch : segment.batches) {
      protozero::pbf_reader in = wire::message(batch);
      while (in.next(wire::batch::kCall, protozero::pbf_wire_type::length_delimited)) {
        decode_call(family(api), wire::get_bytes(in), call, blobs);
        index.add(family(api), call, new_blob_count(call, blobs));
      }
    }
  } catch (const Error& error) {
    return error.what();
  } catch (const protozero::exception&) {
    return "a message is malformed";
  }
  return std::nullopt;
}

}  // namespace

Survey recount(const Path& path, const Progress& progress) {
  TraceFile file(path);
  IndexBuilder index;
  while (const std::optional<Segment> segment = file.next()) {
    if (const auto fault = count_segment(file.header().api, *segment, index)) {
      return {index.result(), {Ending::Kind::kDamaged, segment->offset, *fault}};
    }
    progress(double(file.offset()) / double(file.size()), index.frames());
  }
  Survey counted{index.result(), file.ending()};
  const std::optional<Index>& stored = file.stored_index();
  if (!stored || counted.ending.kind != Ending::Kind::kComplete) return counted;
  counted.index.fate = stored->fate;
  if (counted.index != *stored) counted.ending = Ending::with_lying_index(file.offset());
  return counted;
}

Survey survey(const Path& path) {
  const TraceFile file(path);
  return file.stored_index() ? Survey{*file.stored_index(), {}} : recount(path);
}

WholeSegments find_whole_segments(const Path& path) {
  TraceFile file(path);
  WholeSegments found;
  for (std::optional<Segment> segment; (segment = file.next()) && !segment->in_journal; ++found.count) {
    if (count_segment(file.header().api, *segment, found.index)) break;
  }
  if (file.ending().kind != Ending::Kind::kUnfinished) throw Error("{} has been damaged", to_utf8(path));
  found.end = file.offset();
  return found;
}

void finish_abandoned_trace(const Path& path) {
  const std::optional<File> output = File::open_to_update(path);
  if (!output) return;
  TraceFile file(path);
  if (file.stored_index()) return;
  const Api api = file.header().api;
  IndexBuilder index;
  std::optional<Segment> segment = file.next();
  for (; segment && !segment->in_journal; segment = file.next()) {
    if (count_segment(api, *segment, index)) return;
  }
  if (file.ending().kind != Ending::Kind::kUnfinished) return;
  output->write(0, bytes_of(wire::Preamble()));  // Its last segments will be of today's version.
  SegmentWriter writer(*output, api, file.offset(), std::move(index));
  for (; segment; segment = file.next()) {
    IndexBuilder trial;
    if (count_segment(api, *segment, trial)) return;
    writer.write_segment(segment->bytes);
  }
  writer.write_index({.interrupted = true});
}

void record_fate(const Path& path, Fate::Cause cause, uint32_t code) {
  const std::optional<File> file = File::open_to_update(path);
  std::optional<Index> index = file ? TraceFile(path).stored_index() : std::nullopt;
  if (!index || index->fate.cause != Fate::Cause::kUnknown) return;
  index->fate = {index->fate.interrupted, cause, code};
  wire::Footer footer;
  file->read(file->size() - sizeof footer, std::as_writable_bytes(std::span(&footer, 1)));
  Compressor compressor;
  write_index(*file, footer.index_offset, *index, compressor);
}

}  // namespace glidetrace
