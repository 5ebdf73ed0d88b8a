// The two standard streams.
#pragma once

#include <cstdio>
#include <string_view>

#include "cli/options.hpp"

namespace pfsddp::cli {

// Whether the stream is a terminal that understands escape codes.
bool is_terminal(std::FILE* stream);

bool uses_color(const Options& options, std::FILE* stream);

// While muted, writes to the two streams succeed and show nothing.
void mute_console(bool mute);

// Writes and flushes. On false, errno says why.
bool write_all(std::FILE* stream, std::string_view text);

// The line of progress on a terminal's standard error, which each call replaces.
void draw_live_line(std::string_view text);

// Both do nothing unless a line is drawn. The second leaves it standing, so that other text can follow.
void erase_live_line();
void end_live_line();

}  // namespace pfsddp::cli
