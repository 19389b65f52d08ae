#include <utility>

#include "app/python/extension/bindings.hpp"
#include "app/run/columns.hpp"
#include "app/run/ledger.hpp"
#include "io/output/atomic_file.hpp"
#include "io/output/file_names.hpp"
#include "io/output/named_values.hpp"
#include "io/output/read_result.hpp"
#include "io/output/read_vtk.hpp"
#include "io/output/summary_json.hpp"
#include "io/output/tables.hpp"
#include "io/output/write_vtk.hpp"
#include "setup/case/write.hpp"

namespace rarefy::python {
namespace {

namespace fs = std::filesystem;

nb::dict columns_data(Columns columns) {
  nb::dict data;
  for (auto& [name, values] : columns) data[text_of(name)] = array_of(std::move(values));
  return data;
}

nb::list arrays_of(std::span<const std::vector<double>> vectors) {
  nb::list arrays;
  for (const std::vector<double>& values : vectors) arrays.append(array_of(values));
  return arrays;
}

/// The columns of boundaries.csv, for one boundary.
Columns element_columns(const Summary& summary, std::size_t boundary, int dimensions) {
  const int parts = summary.response && !summary.response->fitted ? 2 : 0;
  History table;
  for (const SurfaceElement& element : summary.boundaries[boundary].elements) {
    const char* suffix = "";
    std::vector<double>& row = table.rows.emplace_back();
    const auto add = [&](const std::string& name, std::span<const double> values) {
      row.insert(row.end(), values.begin(), values.end());
      if (table.rows.size() > 1) return;
      for (const std::string& column : column_names(name, values.size()))
        table.columns.push_back(column + suffix);
    };
    for (int axis = 0; axis < dimensions; ++axis) {
      add(axis_names[axis], {&element.centre[axis], 1});
      add(std::string("d") + axis_names[axis], {&element.size[axis], 1});
    }
    add("normal", element.normal);
    for_each_load(element.load, add);
    add("area", {&element.area, 1});
    for (int part = 0; part < parts; ++part) {
      suffix = part_suffixes[part];
      for_each_load(summary.response->parts[part][boundary].elements[table.rows.size() - 1].load,
                    add);
    }
  }
  return columns_of(table);
}

/// All that a run and a folder give alike.
nb::dict stored_data(const Fields& fields, const Summary& summary, const History& history,
                     const History& probes) {
  nb::dict data, boundaries;
  data["fields"] = fields_data(fields);
  data["history"] = columns_data(columns_of(history));
  data["probes"] = columns_data(columns_of(probes));
  data["duct"] = columns_data(summary.duct ? columns_of(summary.duct->along) : Columns());
  for (std::size_t b = 0; b < summary.boundaries.size(); ++b) {
    boundaries[text_of(summary.boundaries[b].name)] =
        columns_data(element_columns(summary, b, fields.dimensions()));
  }
  data["boundaries"] = boundaries;
  return data;
}

std::string summary_text(const RunResult& result) {
  const Case& planned = result.planned;
  return summary_json(result.summary, {planned.name, planned.dimensions(), planned.reduced_units})
      .text();
}

/// Those that a comparison reads.
nb::dict files_of(const RunResult& result) {
  nb::dict files;
  const auto add = [&](const std::string& name, const std::string& text) {
    files[name.c_str()] = nb::bytes(text.data(), text.size());
  };
  const Fields& fields = result.fields;
  const Snapshot entry{0, fields.time, piece_count(fields, 1)};
  add(file_names::snapshot(entry.index, entry.pieces),
      fields.unstructured() ? fields_vtu(fields) : fields_vtr(fields));
  add(file_names::series, series_pvd({entry}));
  add(file_names::planned_case, to_yaml(result.planned));
  add(file_names::summary, summary_text(result));
  add(file_names::history, history_csv(result.history));
  const Summary& summary = result.summary;
  add(file_names::boundary_table,
      boundaries_csv(summary.boundaries, fields.dimensions(), summary.response));
  if (summary.duct) add(file_names::duct, history_csv(summary.duct->along));
  if (!result.probes.columns.empty()) add(file_names::probes, history_csv(result.probes));
  return files;
}

nb::dict sample_data(const DistributionSample& sample, int dimensions) {
  nb::dict data;
  data["nodes"] = arrays_of(sample.nodes);
  data["weights"] = arrays_of(sample.weights);
  data["f"] = array_of(sample.f);
  data["position"] = array_of({sample.position.begin(), sample.position.begin() + dimensions});
  return data;
}

/// f is in the .vtr file, and its axes are in the table of marginals.
DistributionSample read_sample(const fs::path& folder, std::size_t point,
                               const std::string& species, int dimensions) {
  DistributionSample sample;
  const CsvTable axes(folder / file_names::marginals(point, species));
  for (std::size_t row = 0; row < axes.rows(); ++row) {
    for (int a = 0; a < 3; ++a) {
      if (a < dimensions) sample.position[a] = axes.number(row, axes.column(axis_names[a]));
      if (axes.text(row, axes.column("axis")) != axis_names[a]) continue;
      sample.nodes[a].push_back(axes.number(row, axes.column("velocity")));
      sample.weights[a].push_back(axes.number(row, axes.column("weight")));
    }
  }
  if (sample.nodes[2].empty()) {
    sample.nodes[2] = {0};
    sample.weights[2] = {1};
  }
  VtkTables tables = read_vtk(folder / file_names::distribution(point, species));
  for (VtkColumn& column : tables.points.columns) {
    if (column.name == "f") sample.f = std::move(column.values);
  }
  return sample;
}

nb::dict read_samples(const fs::path& folder, const Fields& fields) {
  std::vector<std::string> names = fields.gas.species;
  if (names.empty()) names.emplace_back();
  nb::dict samples;
  for (std::size_t point = 0; is_present(folder / file_names::distribution(point, names[0]));
       ++point) {
    for (const std::string& name : names) {
      samples[nb::make_tuple(point, text_of(name))] =
          sample_data(read_sample(folder, point, name, fields.dimensions()), fields.dimensions());
    }
  }
  return samples;
}

History read_table(const fs::path& file) {
  return is_present(file) ? history_from(CsvTable(file)) : History();
}

nb::dict read_folder(const fs::path& folder) {
  const StoredResult stored = read_result(folder);
  nb::dict data = stored_data(stored.fields, stored.summary, stored.history,
                              read_table(folder / file_names::probes));
  data["summary"] = text_of(read_whole_file(folder / file_names::summary));
  data["case"] = text_of(read_whole_file(planned_case_file(folder)));
  data["distributions"] = read_samples(folder, stored.fields);
  return data;
}

nb::dict field_labels() {
  nb::dict labels;
  for (const std::size_t field : field_list({.species = {""}, .rotates = true})) {
    const FieldKind kind = field_kind(field);
    labels[kind.name] = nb::make_tuple(kind.label, kind.unit);
  }
  return labels;
}

}  // namespace

nb::dict fields_data(const Fields& fields) {
  std::vector<double> corners;
  for (const Corners& cell : fields.corners) {
    for (const Point& corner : cell) corners.insert(corners.end(), corner.begin(), corner.end());
  }
  nb::dict data;
  data["time"] = fields.time;
  data["edges"] = arrays_of(fields.edges);
  data["corners"] = array_of(std::move(corners));
  data["axisymmetric"] = fields.axisymmetric;
  data["columns"] = columns_data(columns_of(fields));
  return data;
}

nb::dict result_data(RunResult result) {
  nb::dict data = stored_data(result.fields, result.summary, result.history, result.probes);
  data["summary"] = text_of(summary_text(result));
  data["case"] = text_of(to_yaml(result.planned));
  nb::list snapshots;
  for (const Fields& fields : std::exchange(result.snapshots, {})) {
    if (fields.time < result.fields.time) snapshots.append(fields_data(fields));
  }
  snapshots.append(data["fields"]);
  data["snapshots"] = snapshots;
  nb::dict samples;
  for (const DistributionSample& sample : std::exchange(result.distributions, {})) {
    samples[nb::make_tuple(sample.point, text_of(sample.species))] =
        sample_data(sample, result.fields.dimensions());
  }
  data["distributions"] = samples;
  data["kept"] = nb::cast(std::move(result));
  return data;
}

void bind_results(nb::module_& module) {
  nb::class_<RunResult>(module, "KeptResult").def("files", files_of);
  module.def("read_folder", read_folder);
  module.def("read_snapshot",
             [](const fs::path& file) { return fields_data(read_snapshot(file)); });
  module.def("field_labels", field_labels);
}

}  // namespace rarefy::python
