#pragma once

// From a channel as its file gives it to a record in SI units.

#include <string>

#include "records/formats/channel.hpp"
#include "records/header/clues.hpp"

namespace eccentra {

/// Applies the channel's units and step, or the options where it has none, checks it and processes it.
/// @param channel  Loses its samples, and gains notes.
/// @throws InputError, without a place, if it is faulty or needs an option.
Record make_record(Channel& channel, const std::string& format, const HeaderClues& clues,
                   const ReadOptions& options);

}  // namespace eccentra
