#pragma once

#include <cstddef>
#include <optional>
#include <string>

// The names in a result folder.

namespace rarefy::file_names {

inline constexpr const char* series = "fields.pvd";
inline constexpr const char* profile = "profile.csv";
inline constexpr const char* history = "history.csv";
inline constexpr const char* probes = "probes.csv";
inline constexpr const char* duct = "duct.csv";
inline constexpr const char* summary = "summary.json";
inline constexpr const char* boundary_table = "boundaries.csv";
inline constexpr const char* boundary_surface = "boundaries.vtp";
inline constexpr const char* planned_case = "case.yaml";
/// Takes the place of `planned_case` where the user has a file of that name.
inline constexpr const char* planned_case_aside = "case.planned.yaml";
inline constexpr const char* checkpoint = "checkpoint.h5";
inline constexpr const char* report = "report.html";
inline constexpr const char* plots = "plots";

/// Stands for the count of pieces of an unstructured snapshot, which is never cut.
inline constexpr int unstructured = 0;

/// The .vtr file of a snapshot in one piece, the .pvtr file that lists its pieces, or its .vtu
/// file.
std::string snapshot(int index, int pieces);
std::string snapshot_piece(int index, int piece);
/// The index of the snapshot that a file of this name is part of.
std::optional<int> snapshot_index(const std::string& name);

/// `species` is empty where the case names none.
std::string distribution(std::size_t point, const std::string& species = {});
std::string marginals(std::size_t point, const std::string& species = {});

/// True for a path, relative to the folder, that a run may write.
bool is_reserved(const std::string& name);

}  // namespace rarefy::file_names
