#pragma once

#include <string>
#include <string_view>

// All that the program prints. Control characters, which users' files may hold, are shown as "?".

namespace rarefy::cli {

/// Results, to standard output, as they are. Throws RunError if they cannot be written.
void print(std::string_view text);

/// Each writes a line to standard error.
void print_note(std::string_view text);
void print_warning(std::string_view text);
void print_error(std::string_view text);

/// On a terminal: a line on standard error that the next output replaces.
void show_status(std::string_view text);
bool on_terminal();

/// From now on only errors are printed: for ranks other than 0.
void mute();

/// A path or other text as one word of a command that the user may paste into a shell.
std::string shell_word(std::string_view text);

/// Such as "0.21 s", "3 min 20 s" and "2 d 5 h".
std::string duration_text(double seconds);
/// Such as "1.5 GB".
std::string bytes_text(double bytes);
/// Such as "1 thread" and "2 threads".
std::string count_text(long long count, std::string_view noun);

}  // namespace rarefy::cli
