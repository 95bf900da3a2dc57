// The functions that core modules gained after Perl 5.8.1, and the first version with each.

/** By module and version. `name*` is exported by default; `->name` is a method that no other common class has. */
type History = Record<string, Record<string, string>>;

/** Modules that CPAN has too, by their own versions. */
// biome-ignore format: one row a module
const ON_CPAN: History = {
  "List::Util": {
    "1.26": "sum0", "1.29": "pairs pairkeys pairvalues pairgrep pairmap", "1.30": "pairfirst",
    "1.33": "any all none notall", "1.35": "product", "1.42": "unpairs", "1.45": "uniq uniqnum uniqstr",
    "1.50": "head tail", "1.54": "reductions sample", "1.55": "uniqint",
    "1.56": "zip zip_longest zip_shortest mesh mesh_longest mesh_shortest",
  },
  "Scalar::Util": { "1.26": "isdual", "1.36": "unweaken" },
  "Test::More": { "0.62": "BAIL_OUT*", "0.82": "note* explain* new_ok*", "0.88": "done_testing*", "0.94": "subtest*" },
  "Exporter": { "5.57": "import" },
  "ExtUtils::MakeMaker": { "7.26": "os_unsupported*" },
  "File::Path": { "2.06": "make_path remove_tree" },
  "File::Temp": { "0.19": "newdir" },
  "HTTP::Tiny": { "0.014": "->post_form ->www_form_urlencode", "0.056": "->can_ssl", "0.078": "patch" },
  "JSON::PP": { "4.00": "->boolean_values ->allow_tags", "4.08": "->core_bools ->unblessed_bool" },
  "MIME::Base64": { "3.10": "encoded_base64_length decoded_base64_length", "3.11": "encode_base64url decode_base64url" },
  "Module::CoreList": { "2.22": "is_deprecated", "2.32": "removed_from", "2.66": "changes_between", "2.77": "deprecated_in", "2.99": "is_core" },
  "Socket": { "1.84": "inet_ntop inet_pton", "1.93": "getaddrinfo getnameinfo pack_sockaddr_in6* unpack_sockaddr_in6*" },
  "Term::ANSIColor": { "2.00": ":pushpop", "2.01": "colorstrip", "2.02": "colorvalid", "4.00": "coloralias :constants256" },
  "Time::HiRes": { "1.77": "clock_gettime clock_getres", "1.84": "clock_nanosleep", "1.92": "stat", "1.9726": "lstat", "1.9727": "utime" },
  "Time::Local": { "1.27": "timegm_modern timelocal_modern", "1.30": "timegm_posix timelocal_posix" },
  "Time::Piece": { "1.32": "->use_locale", "1.39": "add_days" },
};

const C99_MATHS =
  "acosh asinh atanh cbrt copysign erf erfc expm1 fdim fma fmax fmin fpclassify hypot ilogb isfinite isinf isnan " +
  "isnormal lgamma log1p log2 logb lrint lround nan nearbyint nextafter remainder remquo rint round scalbn signbit " +
  "tgamma trunc :math_h_c99 :fenv_h";

/** Modules that come only with Perl, by its releases. */
// biome-ignore format: one row a module
const IN_PERL: History = {
  "builtin": {
    "5.036": "true false is_bool weaken unweaken is_weak blessed refaddr reftype ceil floor trim indexed created_as_string created_as_number",
    "5.038": "export_lexically is_tainted", "5.040": "inf nan stringify load_module",
  },
  "charnames": { "5.014": "string_vianame" },
  "Config": { "5.014": "bincompat_options non_bincompat_options compile_date local_patches header_files" },
  "feature": { "5.036": "feature_enabled features_enabled feature_bundle" },
  "File::Glob": { "5.016": ":bsd_glob" },
  "Hash::Util": {
    "5.008009": "lock_hashref unlock_hashref lock_ref_keys unlock_ref_keys lock_keys_plus legal_keys hidden_keys all_keys hv_store",
    "5.018": "hash_value bucket_stats bucket_info bucket_array", "5.026": "bucket_ratio num_buckets used_buckets",
  },
  "POSIX": { "5.022": C99_MATHS, "5.024": "getpayload setpayload setpayloadsig issignaling" },
  "re": { "5.010": "is_regexp regexp_pattern regname regnames regnames_count regmust" },
  "Unicode::UCD": { "5.014": "num", "5.016": "prop_aliases prop_value_aliases prop_invlist prop_invmap", "5.022": "charprop charprops_all prop_values" },
  "warnings": { "5.012": "fatal_enabled", "5.014": "register_categories", "5.028": "enabled_at_level warn_at_level warnif_at_level" },
};

export interface LaterFunction {
  module: string;
  name: string;
  /** The module's own version, or with `inPerl` a release of Perl. */
  version: string;
  inPerl: boolean;
  /** How code may reach it without naming it in a `use`, or in full. */
  implicit?: "exported" | "method";
}

function entriesOf(history: History, inPerl: boolean): LaterFunction[] {
  return Object.entries(history).flatMap(([module, versions]) =>
    Object.entries(versions).flatMap(([version, names]) =>
      names.split(" ").map((word): LaterFunction => {
        const implicit = word.endsWith("*") ? "exported" : word.startsWith("->") ? "method" : undefined;
        return { module, name: word.replace(/^->|\*$/, ""), version, inPerl, implicit };
      }),
    ),
  );
}

export const LATER_FUNCTIONS = [...entriesOf(ON_CPAN, false), ...entriesOf(IN_PERL, true)];
