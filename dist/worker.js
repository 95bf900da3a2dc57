import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import"./worker-chunk-SQZPA23T.js";import{text as h}from"node:stream/consumers";var e=(t,n)=>({level:"error",title:t,hint:n}),r=(t,n)=>({level:"warning",title:t,hint:n}),o=(t,n)=>({level:"notice",title:t,hint:n}),i=(t,n)=>({...e(t,n),setup:!0}),p={"bad-input":i("An input is not v\
alid"),"no-distribution":i("No distribution found","Check the repository out first, and point working-directory (DIR in a terminal) at the distribution's root."),"no-perl":i("No usable Perl","Install \
Perl 5.8.1 or later, or set the perl input to one that is installed."),"no-make":i("No make","Install the make that `perl -V:make` names (Debian: make; macOS: the Xcode command line tools; Windows: St\
rawberry Perl has one)."),"no-compiler":i("No C compiler","Install the compiler that `perl -V:cc` names (Debian: build-essential; macOS: the Xcode command line tools; Windows: Strawberry Perl has one)\
."),"no-installer":i("No installer","Put cpm or cpanm on PATH, or set installer-url to a copy of a pinned cpm release."),"installer-checksum":i("The installer's checksum is wrong","Nothing was run. Po\
int installer-url at an unchanged copy of a pinned cpm release."),"required-command":i("A required command is missing or has the wrong version","Install it in an earlier step, or declare the module th\
at ships it."),"disk-full":i("The disk is full","Free some space in the temp folder, the checkout and the install base, then run again."),"system-error":i("The machine refused an operation","Check tha\
t the path exists and that this user may read and write it."),"internal-error":i("A fault in dist-build","Please report it, with the file of details that the message names."),cancelled:e("The run was \
cancelled"),timeout:e("Time limit reached","Mend what hangs, or raise the timeout input."),"limit-exceeded":e("A size limit was passed","The limits are listed in dist-build's docs/performance.md."),"u\
nreadable-file":e("A control file cannot be read","Correct its syntax, or generate it again."),"configure-failed":e("Configure failed"),"configure-declined":e("Configure wrote no build file","Provide \
what it asks for, or leave this platform out of the matrix."),"missing-plugin":e("A Module::Install plugin is missing","Add the plugin to extra-modules, or commit inc/."),"prereq-missing":e("A prerequ\
isite is not to be had","Check the module's spelling, and that the mirror carries it."),"prereq-version":e("No release of a prerequisite is in range","Change the required version, or use a mirror that\
 has such a release."),"prereq-failed":e("A prerequisite does not install","Provide what it needs in an earlier step, or require a release that builds here."),"mirror-unreachable":e("The mirror does n\
ot answer","Check the mirror input and the proxy variables, or run again later."),"perl-too-old":e("This Perl is too old","Run with a newer Perl, or lower the minimum."),"cache-trouble":o("The cache c\
ould not be used","This cost time and nothing else."),"build-failed":e("The build failed"),"c-error":e("C compiler error"),"xs-error":e("XS or typemap error"),"link-error":e("Link error","Define the s\
ymbol, or add its object file to OBJECT or its library to LIBS."),"perl-error":e("Perl error"),"serial-build":o("The Makefile is not safe for parallel make","Add the missing dependencies between its r\
ules, or set jobs: 1."),"install-failed":e("Installing failed"),"test-failed":e("Test failed"),"test-died":e("Test died"),"test-signal":e("Test killed by a signal"),"test-plan":e("Wrong test plan","Co\
rrect the plan, or end the file with done_testing."),"test-exit":e("Bad exit status","A test file must exit with 0. Look for an exit call, or an END block that changes $?."),"test-bailout":e("Testing \
bailed out"),"no-tests":r("No tests ran","Add a .t file under t/, or set test: false."),"tests-not-run":r("Test files are never run","Tell the builder about them: TESTS in Makefile.PL, recursive_test_\
files in Build.PL."),"parallel-only":r("Tests fail only in parallel","Give each file its own ports and temp files, order them in t/testrules.yml, or set test-jobs: 1."),"coverage-low":e("Coverage is b\
elow the threshold","Test more of the code, or lower the coverage input."),"coverage-failed":e("Coverage could not be measured"),"module-not-found":e("Module not found","Declare it as a prerequisite, \
or correct its name."),"command-not-found":e("Command not found","Declare the module that ships the command, or install it in an earlier step and list it in require-commands."),"xs-version-mismatch":e(
"XS and module versions differ","Make $VERSION in the module equal the version that the XS was built with: check XS_VERSION and VERSION_FROM. If the version has just changed, run make clean or ./Build\
 clean."),"perl-api-mismatch":e("XS built for another Perl","Rebuild the module with this Perl: remove it from PERL5LIB or the install base, and run make clean."),"missing-perl-headers":e("Perl's C he\
aders are missing","Install them (Debian: libperl-dev; Fedora: perl-devel; Alpine: perl-dev), or use a Perl other than macOS's own."),"missing-c-header":e("A C header is missing","Install the library'\
s development package in an earlier step, or add its folder to INC."),"missing-c-library":e("A C library is missing","Install the library's development package in an earlier step, or add its folder to\
 LIBS."),"wrong-make":e("The Makefile does not suit this make","Put the make that `perl -V:make` names first on PATH. Rules in a postamble must start with a tab."),"prefix-conflict":e("PREFIX with INS\
TALL_BASE","Remove PREFIX from configure-args and Makefile.PL; the install-base input chooses the place."),"permission-denied":e("No permission to install","Set install-base to a folder that this user\
 may write, and remove fixed INSTALL* paths from Makefile.PL."),"clock-skew":e("The Makefile is out of date at once","A file is dated in the future. Correct the clock, or touch Makefile.PL."),"dot-in-\
inc":r("A load needs '.' in @INC","Perl 5.26 took '.' out of @INC. Add `use lib '.';`, or start the path with ./"),"version-unreadable":e("The version cannot be read","Put it on one line that stands a\
lone, such as `our $VERSION = '1.02';`."),"manifest-missing":e("MANIFEST lists a file that is not there","Commit the file, or remove the line."),"manifest-unsafe":e("A file may not ship","Remove it fr\
om MANIFEST, or put a real file in its place."),"unshipped-module":e("A module is left out of the tarball","Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),"unshipped-file":r("A \
file is left out of the tarball","Add it to MANIFEST, or to MANIFEST.SKIP if it is not meant to ship."),"skip-pattern":r("A MANIFEST.SKIP pattern matches too much","Escape the dot with a backslash."),
"meta-mismatch":e("META disagrees with the distribution","Generate the META files again, or stop committing them."),"dist-failed":e("The tarball cannot be made"),"tarball-failed":e("The tarball fails \
where the checkout passed","Ship what it needs: add the file to MANIFEST."),"signing-skipped":o("The tarball is not signed","dist-build holds no key, so it turns signing off."),"undeclared-prereq":r("\
A module is loaded but not declared","Declare it as a prerequisite."),"prereq-phase":r("A prerequisite is declared for the wrong phase","Declare it for the phase that loads it."),"core-too-new":r("A m\
odule is not core in the minimum Perl","Declare it as a prerequisite, or raise the minimum Perl."),"core-removed":r("A module has left the core","Declare it as a prerequisite."),"undeclared-script":r(
"A test runs a script that nothing declares","Declare the distribution that ships it as a test prerequisite."),"release-setup":i("The release is not set up"),"release-version":e("The tag and the versi\
on disagree","Tag the commit that has this version, as 1.02, v1.02 or Name-1.02."),"release-refused":e("The tarball is not fit to release"),"no-main-package":e("No package is named after the distribut\
ion","PAUSE indexes a distribution only for the owner of that package. Add the package, or ignore this code if you own it."),"release-conflict":e("The release holds other bytes","A published file is n\
ever replaced. Release a new version, and release from one job only."),"release-failed":e("Publishing failed","Run the job again: it sends only what is missing."),"changes-missing":r("Changes has no e\
ntry for this version","Add one that starts with the version."),"already-uploaded":o("PAUSE already has this file name","PAUSE compares names, not bytes. If the contents changed, release a new version\
.")};var X=Buffer.allocUnsafe(256*1024);var fe=32*1024*1024;var l="dist-build answer: ";async function g(t){if(t.task==="download"){let{downloadTool:f}=await import("./worker-tool-cache-56PS72R5.js");Object.assign(globalThis,{TEST_DOWNLOAD_TOOL_RETRY_MIN_SECONDS:0,TEST_DOWNLOAD_TOOL_RETRY_MAX_SECONDS:0});
let{username:s,password:u}=new URL(t.url),m=s&&`Basic ${Buffer.from(decodeURIComponent(`${s}:${u}`)).toString("base64")}`;return await f(t.url,t.file,m||void 0),{}}let n=await import("./worker-cache-GURM44J3.js");
if(t.task==="save")return{saved:await n.saveCache([t.path],t.key)!==-1};let[c="",...d]=t.keys;return{matched:await n.restoreCache([t.path],c,d)}}var b=await g(JSON.parse(await h(process.stdin))).catch(
t=>{let n=t.httpStatusCode;return{trouble:t.message||t.code,lasting:n>=400&&n<500&&n!==408&&n!==429}});process.stdout.write(`
${l}${JSON.stringify(b)}
`,()=>process.exit(0));
