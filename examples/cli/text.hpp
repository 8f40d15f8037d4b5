// The tools for text that the program shares with the library's readers, so that both read and word things alike.
// They are not part of the library's interface, and this is the only place where the program reaches beyond that.
#pragma once

#include <kinmix/io/table.hpp>

namespace cli {

using kinmix::detail::append_utf8, kinmix::detail::decode, kinmix::detail::from_windows_1252, kinmix::detail::is_utf8;
using kinmix::detail::find_table, kinmix::detail::read_bytes, kinmix::detail::Record, kinmix::detail::Table;
using kinmix::detail::Heading, kinmix::detail::is_among, kinmix::detail::looks_numeric, kinmix::detail::lowercase;
using kinmix::detail::joined, kinmix::detail::message, kinmix::detail::starts_with, kinmix::detail::trimmed;

}  // namespace cli
