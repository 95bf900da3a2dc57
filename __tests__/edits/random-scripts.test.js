// Writes build scripts in random styles, edits them, and lets Perl say what each then declares.
import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyEdits } from "../../src/edits/apply.ts";

const MODULES = ["Carp", "Moo", "Kit::Base", "Kit::Base::Deep", "y::Tools", "Test::More", "Zed", "perl"];
const PHASES = ["runtime", "test", "build", "configure"];
const KEYS = {
  "Makefile.PL": ["PREREQ_PM", "TEST_REQUIRES", "BUILD_REQUIRES", "CONFIGURE_REQUIRES"],
  "Build.PL": ["requires", "test_requires", "build_requires", "configure_requires"],
};

/** Runs each script under `strict`, with functions that record what it declares. A cpanfile gets the real reader. */
const READER = String.raw`
  use strict; use JSON::PP; use Module::CPANfile; use File::Temp;
  my (%seen, @all);
  my @phases = qw(runtime test build configure);
  sub lists { my ($args, @keys) = @_; for my $at (0 .. 3) { my $list = $args->{$keys[$at]} or next; $seen{"$phases[$at] $_"} = "$list->{$_}" for keys %$list } }
  sub WriteMakefile { my %args = @_; lists(\%args, qw(${KEYS["Makefile.PL"].join(" ")})); $seen{"runtime perl"} = "$args{MIN_PERL_VERSION}" if $args{MIN_PERL_VERSION}; $seen{name} = $args{NAME} }
  sub Module::Build::new { my (undef, %args) = @_; lists(\%args, qw(${KEYS["Build.PL"].join(" ")})); $seen{name} = $args{module_name} }
  for my $phase (@phases) { no strict 'refs'; *{$phase eq 'runtime' ? 'requires' : $phase . '_requires'} = sub { $seen{"$phase $_[0]"} = '' . ($_[1] || 0) } }
  sub perl_version { $seen{"runtime perl"} = "$_[0]" }
  sub WriteAll { push @all, {%seen} }
  for (@{ JSON::PP->new->latin1->decode(do { local $/; <STDIN> }) }) {
    my ($style, $code) = @$_;
    %seen = ();
    if ($style eq 'cpanfile') {
      my $file = File::Temp->new; print $file $code; close $file;
      my $specs = Module::CPANfile->load("$file")->prereq_specs;
      lists({ map { $_ => $specs->{$_}{requires} } @phases }, @phases);
    } else { eval "use warnings FATAL => 'misc'; $code\n;1" or die "$@\n$code" }
    WriteAll() unless $style eq 'Module::Install';
  }
  print encode_json(\@all);`;

const declaredBy = (style, scripts) =>
  JSON.parse(execFileSync("perl", ["-e", READER], { input: JSON.stringify(scripts.map((code) => [style, code])) }));

const prereq = fc
  .record({
    module: fc.constantFrom(...MODULES),
    phase: fc.constantFrom(...PHASES),
    version: fc.constantFrom("0", "0.5", "1.10", "2.003"),
  })
  .map((item) =>
    item.module === "perl"
      ? { module: "perl", phase: "runtime", version: item.version < "1" ? "5.008" : "5.010" }
      : item,
  );
const prereqs = (minLength) => fc.uniqueArray(prereq, { selector: ({ module }) => module, minLength, maxLength: 5 });

const looks = fc.record({
  quote: fc.constantFrom("'", '"'),
  bareKeys: fc.boolean(),
  arrow: fc.constantFrom(" => ", "=>", "\t=> ", "    => "),
  indent: fc.constantFrom("  ", "    ", "\t"),
  layout: fc.constantFrom("lines", "no last comma", "one line", "comma first", "closer on the last line"),
  comment: fc.constantFrom("", " # it's { 'Moo' => 9 }, (", " # \xe9"),
  holder: fc.constantFrom("call", "hash", "variables"),
  keepsEmpty: fc.boolean(),
  parentheses: fc.boolean(),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  noise: fc.constantFrom(
    "",
    "my $text = <<'END';\nPREREQ_PM => { requires 'Moo';\nEND\n",
    "\n=pod\n\nNAME => 'B', requires => {}\n\n=cut\n\n",
    "my $half = 4 / 2; my $re = qr/[{(]/;\n",
  ),
});

function listOf(items, [open, close], depth, { layout, indent, comment }) {
  const [outer, inner] = [indent.repeat(depth), indent.repeat(depth + 1)];
  if (items.length === 0 || layout === "one line") return `${open}${items.join(", ")}${close}`;
  if (layout === "comma first") return `${open} ${items.join(`${comment}\n${inner}, `)}\n${outer}${close}`;
  const lines = items.join(`,${comment}\n${inner}`);
  const ending = { lines: `,${comment}\n${outer}`, "no last comma": `${comment}\n${outer}` }[layout] ?? " ";
  return `${open}\n${inner}${lines}${ending}${close}`;
}

function scriptOf(style, declared, look) {
  const { quote, bareKeys, arrow, holder, keepsEmpty, parentheses, comment, indent } = look;
  const quoted = (word) => `${quote}${word}${quote}`;
  const value = (version) => (version === "0" || version === "0.5" ? version : quoted(version));
  const pair = (key, text) => `${bareKeys && !key.startsWith("y:") ? key : quoted(key)}${arrow}${text}`;
  const perl = /Makefile|Install/.test(style) ? declared.find(({ module }) => module === "perl") : undefined;
  const groups = PHASES.map((phase) => declared.filter((item) => item.phase === phase && item !== perl));
  if (!KEYS[style]) {
    const call = (word, { module, version }) => {
      const args =
        version === "0" && !keepsEmpty
          ? quoted(module)
          : `${quoted(module)}${bareKeys ? arrow : ", "}${value(version)}`;
      return `${word}${parentheses ? `(${args})` : ` ${args}`};`;
    };
    const lines = groups.flatMap((group, at) => {
      if (style !== "cpanfile" || at === 0 || holder === "call")
        return group.map((item) => call(KEYS["Build.PL"][at], item) + comment);
      const between = look.layout === "one line" ? " " : `${comment}\n${indent}`;
      return group.length || keepsEmpty
        ? `on ${pair(PHASES[at], "sub")} {${between}${group.map((item) => call("requires", item) + between).join("")}};`
        : [];
    });
    return [
      ...(perl ? [`perl_version ${value(perl.version)};`] : []),
      ...lines,
      style === "cpanfile" ? "" : "WriteAll;",
    ].join("\n");
  }
  let opening = "";
  const lists = groups.flatMap((group, at) => {
    if (group.length === 0 && !keepsEmpty) return [];
    const items = group.map(({ module, version }) => pair(module, value(version)));
    if (holder !== "variables") return pair(KEYS[style][at], listOf(items, "{}", 1, look));
    opening += `my %${PHASES[at]} = ${listOf(items, "()", 0, look)};\n`;
    return pair(KEYS[style][at], `\\%${PHASES[at]}`);
  });
  const [name, call] = style === "Build.PL" ? ["module_name", "Module::Build->new"] : ["NAME", "WriteMakefile"];
  const args = listOf(
    [pair(name, quoted("A")), ...lists, ...(perl ? [pair("MIN_PERL_VERSION", value(perl.version))] : [])],
    "()",
    0,
    look,
  );
  return opening + (holder === "hash" ? `my %args = ${args};\n${call}(%args);\n` : `${call}${args};\n`);
}

const INSTALLED = {
  runtime: ["runtime"],
  configure: ["configure"],
  build: ["build", "runtime", "configure"],
  test: PHASES,
};

/** What the script should declare after the edits, worked out with no look at its text. */
function expectedAfter(before, wanted) {
  const after = { ...before };
  for (const { module, phase, version } of wanted) {
    const key =
      INSTALLED[phase].map((each) => `${each} ${module}`).find((each) => each in after) ?? `${phase} ${module}`;
    if (!(Number(after[key]) >= Number(version))) after[key] = version;
  }
  return after;
}

test.each(["Makefile.PL", "Build.PL", "Module::Install", "cpanfile"])(
  "edits keep a %s valid, and change no other prerequisite",
  (style) => {
    const sample = fc.record({ declared: prereqs(0), wanted: prereqs(1), look: looks });
    const holds = (samples) => {
      const scripts = samples.flatMap(({ declared, wanted, look }) => {
        // Under `strict`, a key with :: needs quotes.
        const before = (
          (look.bareKeys ? "no strict;\n" : "") +
          look.noise +
          scriptOf(style, declared, look)
        ).replaceAll("\n", look.lineEnd);
        const edits = wanted.map((item) => ({
          kind: "declare",
          ...item,
          version: item.version === "0" ? undefined : item.version,
        }));
        const apply = (source) => applyEdits(edits, { read: () => source, stylesFor: () => [style], minimumPerl: 0 });
        expect(apply(before), before).toBeDefined();
        const after = apply(before).files[0]?.after ?? before;
        expect(apply(after).files, after).toEqual([]);
        expect(after.match(/#.*/g)).toEqual(before.match(/#.*/g));
        if (before.includes("\n")) expect(after).not.toMatch(look.lineEnd === "\n" ? /\r/ : /(?<!\r)\n/);
        // Perl drops the returns when it reads a file, but not in `eval`.
        return [before, after].map((code) => code.replaceAll("\r\n", "\n"));
      });
      // An edit may also ask for a MakeMaker that knows a new key, which apply.test.js covers.
      const read = declaredBy(style, scripts).map(({ "configure ExtUtils::MakeMaker": _, ...others }) => others);
      for (const [index, { wanted }] of samples.entries())
        expect(read[2 * index + 1], scripts[2 * index + 1]).toEqual(expectedAfter(read[2 * index], wanted));
    };
    const batches = fc.array(sample, { minLength: 1, maxLength: 100, size: "max" });
    fc.assert(fc.property(batches, holds), { seed: 24, numRuns: 8, endOnFailure: true });
  },
);
