#include "formats/read/read.hpp"

#include <istream>

#include "formats/read/file_set.hpp"
#include "formats/read/input/bytes.hpp"
#include "formats/read/lower/lower.hpp"
#include "formats/read/msp/msp.hpp"
#include "formats/read/smps/list_file.hpp"
#include "formats/read/smps/smps.hpp"
#include "formats/read/sof/sof.hpp"

namespace pfsddp {
namespace {

using namespace reader;

class OpenFile {
 public:
  OpenFile(InputFiles& files, const std::filesystem::path& path) : stream_(files.open(path)) {
    if (!stream_.bytes) refuse(flaw::unreadable, {}, path.string(), stream_.failure);
    named_.emplace(NamedStream{path.string(), *stream_.bytes});
  }

  const NamedStream& operator*() const { return *named_; }

 private:
  InputStream stream_;
  std::optional<NamedStream> named_;
};

// One run of a reader. A sketch points into its files, so each is lowered while they are still there.
class Importer {
 public:
  explicit Importer(const ImportOptions& options) : options_(options) {}

  template <class Read>
  Import run(const std::string& name, const Read& read) {
    try {
      hard_patterns_ = read_hard_patterns(options_.hard);
      read(*this);
    } catch (Refusal& refusal) {
      result_.bad_option = refusal.bad_option;
      log_.add(std::move(refusal.diagnostic));
    } catch (const std::bad_alloc&) {
      log_.add(diagnose(flaw::out_of_memory, {name}));
    }
    result_.diagnostics = log_.folded();
    return std::move(result_);
  }

  void sof(const NamedStream& file) {
    const JsonDocument document(file);
    finish(read_sof(document.root(), options_.validation, log_));
  }

  void smps(const NamedStream& core, const NamedStream& time, const NamedStream& stoch) {
    refuse_validation(core);
    const SmpsFiles files{
        {core.name, whole_text(core)}, {time.name, whole_text(time)}, {stoch.name, whole_text(stoch)}};
    finish(read_smps(files, options_.sampling, log_));
  }

  void msp(const NamedStream& problem, const NamedStream& lattice) {
    refuse_validation(problem);
    const JsonDocument document(problem);
    finish(read_msp(document.root(), lattice, log_));
  }

  void set_of(InputFiles& files, const std::filesystem::path& path) {
    const OpenFile given(files, path);
    const std::optional<Role> role = role_of(path);
    const auto open = [&](Role wanted) { return OpenFile(files, companion(files, path, wanted, log_)); };
    const bool names_files = options_.core || options_.time;
    if (role ? *role <= Role::stoch || role == Role::list : names_files) {
      const auto [core, time, stoch] = smps_paths(files, path, *given, role.value_or(Role::stoch));
      const OpenFile core_file(files, core);
      const OpenFile time_file(files, time);
      smps(*core_file, *time_file, *OpenFile(files, stoch));
    } else if (names_files && role != Role::archive) {
      throw Refusal{diagnose(flaw::only_for_imports, {}, options_.core ? "--core" : "--time",
                             "an SMPS problem", path.string(), flaw::drop_it),
                    true};
    } else if (role == Role::sof) {
      sof(*given);
    } else if (role == Role::problem || role == Role::lattice) {
      const OpenFile problem = open(Role::problem);
      msp(*problem, *open(Role::lattice));
    } else {
      Bytes(*given, infinity).next();  // It knows an archive by its content.
      refuse(flaw::unreadable, {}, path.string(), "it is in no exchange format");
    }
  }

 private:
  SmpsPaths smps_paths(const InputFiles& files, const std::filesystem::path& path, const NamedStream& given,
                       Role role) {
    SmpsPaths paths;
    if (role == Role::list) {
      paths = smps::read_list({given.name, whole_text(given)});
    } else {
      paths[static_cast<std::size_t>(role)] = path;
    }
    for (const Role named : {Role::core, Role::time}) {
      const std::optional<std::filesystem::path>& option =
          named == Role::core ? options_.core : options_.time;
      if (!option) continue;
      if (named == role && files.identity_of(*option) != files.identity_of(path)) {
        throw Refusal{diagnose(flaw::named_twice, {}, fmt::format("--{}", role_name(named)), role_name(named),
                               given.name),
                      true};
      }
      paths[static_cast<std::size_t>(named)] = *option;
    }
    return completed(files, std::move(paths), path, log_);
  }

  void refuse_validation(const NamedStream& file) const {
    if (!options_.validation) return;
    throw Refusal{diagnose(flaw::only_for_imports, {}, "--validation", "a StochOptFormat file", file.name,
                           flaw::use_scenarios),
                  true};
  }

  void finish(Sketch sketch) {
    result_.problem = lower(sketch, hard_patterns_, options_.sampling, log_);
    result_.scenarios = std::move(sketch.scenarios);
  }

  const ImportOptions& options_;
  std::vector<HardPattern> hard_patterns_;
  DiagnosticLog log_;
  Import result_;
};

}  // namespace

bool is_exchange_file(const std::filesystem::path& path) {
  return role_of(path).has_value();
}

Import import_problem(InputFiles& files, const std::filesystem::path& path, const ImportOptions& options) {
  return Importer(options).run(path.string(), [&](Importer& importer) { importer.set_of(files, path); });
}

Import import_sof(const NamedStream& file, const ImportOptions& options) {
  return Importer(options).run(file.name, [&](Importer& importer) { importer.sof(file); });
}

Import import_smps(const NamedStream& core, const NamedStream& time, const NamedStream& stoch,
                   const ImportOptions& options) {
  return Importer(options).run(core.name, [&](Importer& importer) { importer.smps(core, time, stoch); });
}

Import import_msp(const NamedStream& problem, const NamedStream& lattice, const ImportOptions& options) {
  return Importer(options).run(problem.name, [&](Importer& importer) { importer.msp(problem, lattice); });
}

}  // namespace pfsddp
