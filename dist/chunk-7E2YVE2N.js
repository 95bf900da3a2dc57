import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{a as j,b as I,c as H,d as z,e as v,f as Re}from"./chunk-VP2GNNC4.js";import{c as Ie}from"./chunk-JWYC3NJA.js";import{a as K,b as te,c as Le}from"./chunk-H7LB5CJH.js";import{b as D,
c as Oe}from"./chunk-FPA723DA.js";import{b as W,m as le,n as ne}from"./chunk-7MA3DTNB.js";import{c as $e,e as Me}from"./chunk-UZJVG5EJ.js";import{a as _,f as re,g as ye,j as C,l as M,
m as ae,n as L,q as m,r as Ee,t as k,u as R}from"./chunk-H7F6YDSL.js";import{c as Q,d as J,h as Te,i as ee}from"./chunk-YHUVVPLT.js";var O=({file:n=""})=>/^x?t\/|\.t$|^test\.pl$/.test(n),dt=/^\(eval \d+\)|\(defined at |^\(unknown\)/,ft=/::_*(throw|raise|croak|confess|die|fatal|error|fail|bail|panic|abort|assert)(_\w+)?$/i;function ce(n,e){
let t=n;for(let i of e.slice(0,e.indexOf(n)).reverse()){if(i.after<n.after-1)break;let[s,r]=[t.stack[0],i.stack[0]],o=i.text.trim();if(!o||s?.file===r?.file&&s?.line===r?.line)continue;let a=t.text.includes(
o)&&!dt.test(s?.file??"");(t.text.startsWith(o)||a)&&(t=i)}return t}function Y(n,e=""){let t=n.filter(({place:o})=>o),[i]=I(e).filter(({file:o})=>t.some(a=>a.file===o)),s=t.findIndex(({file:o,line:a})=>o===
i?.file&&a===i.line),r=t.slice(Math.max(0,s));return r.find(({sub:o,isOfException:a})=>!a&&!ft.test(o))??r[0]}var Ce=6;function N(n){let e=n.flatMap(({place:i,sub:s},r)=>{let o=s==="(eval)"?n.slice(r).
find(l=>l.sub!=="(eval)")?.sub:s,a=o&&!/^\(|::(BEGIN|__ANON__)/.test(o)?`in ${o}, `:"";return i?`  ${a}at ${i.file} line ${i.line}`:[]}),t=[...new Set(e)].filter((i,s,r)=>s===0||!r[s-1]?.endsWith(i.trim()));
return t.length<=Ce?t:[...t.slice(0,Ce-2),"  \u2026",...t.slice(-1)]}var ut=/^\s.* called at .* line \d+|^(Compilation failed in require|BEGIN failed--|Trace begun at|\s+\.\.\.propagated)/;function de({
text:n,type:e,contents:t},{sources:i,folder:s}){if(e&&/^([\w:]+=)?[A-Z]+\(0x[\da-f]+\)$|^$/.test(n))return i.plain(`Died with ${/^[A-Z]+$/.test(e)?"":`the ${e} object `}${t}`,s);let r=n.trimEnd().split(
`
`),o=r.findIndex((c,d)=>d>0&&ut.test(c)),a=r.slice(0,Math.min(12,o<0?r.length:o)).join(`
`),l=Re(a);return i.plain(e?`${l}
(A ${e} object.)`:l,s)}function X(n,e){let{text:t,stack:i}=ce(n,e.thrown),s=Y(i,t),[r]=s&&s===i[0]?I(t):[],o=r&&r.file===s?.file&&e.sources.locate(r.file,r.line,e.folder),a=N(i),l=de(n,e),c=a.length===
1&&l.includes(`line ${s?.place?.line}`);return{place:o||s?.place,message:[l,...c?[]:a].join(`
`)}}var pt=/^(?:.*[\\/-])?(?:g?cc|clang|cl|[cg]\+\+)(?:-\d+)?(?:\.exe)?$/,mt=[/^Can't exec "([^"]+)": No such file/m,/^(?:[\w/.[\]]+: (?:(?:line )?\d+: )?)([^\s:]+): (?:[Cc]ommand )?not found/m,/^\w*make(?:\[\d+\])?: ([^\s:]+): No such file or directory/m,
/^\w*make(?:\[\d+\])?: exec\(([^\s)]+)\)/m,/^'([^']+)' is not recognized as an internal or external command/m],fe=n=>mt.map(e=>e.exec(n)?.[1]).find(Boolean),gt=/No space left on device|Disk quota exceeded|not enough space on the disk/,
P=n=>new RegExp(j(n),"m"),ht=[["disk-full",gt],["xs-version-mismatch",/object version \S+ does not match (?:bootstrap parameter|\$)/],["perl-api-mismatch",P(String.raw`
      Perl API version \S+ of \S+ does not match
      loadable library and perl binaries are mismatched
      undefined symbol: (?:Perl|PL)_`)],["missing-perl-headers",P(String.raw`
      (?:No rule to make target|know how to make) .{0,300}CORE[\\/]config\.h
      \b(?:EXTERN|perl)\.h(?:' file not found|'?: No such file)
      Unable to locate installed Perl libraries`)],["missing-c-header",/\.h(?:pp)?(?:' file not found|'?: No such file| (?:was )?not found)|Can't link\/include/],["missing-c-library",P(String.raw`
      cannot find -l|library (?:'\S+' )?not found(?: for -l|$)
      LNK1181|LNK1104
      \.so[\d.]*: cannot open shared object`)],["link-error",/undefined symbol: |Symbol not found: /],["no-compiler",/no compiler detected to compile/],["prefix-conflict",/Only one of PREFIX or INSTALL_BASE/],
["permission-denied",P(String.raw`
      Can't create '.*\n?Do not have write permissions
      Do not have write permissions on
      (?:mkdir|install).{0,300}Permission denied`)],["clock-skew",P(String.raw`
      Makefile out-of-date with respect to|Makefile has been rebuilt
      Makefile(?:\.PL)?' has modification time .{1,40} in the future`)],["wrong-make",P(String.raw`
      \*\*\* missing separator
      fatal error U10(?:00|01|33|34|35|36)
      dmake.{0,200}Expecting macro or rule
      Need an operator|Invalid line type`)],["version-unreadable",P(`
      Can't determine distribution version|Could not get version from
      Could not eval '|Can't parse version`)],["perl-too-old",/Perl v?5[\d.]+ required--this is only|Perl version \S+ or higher required/]];function S(n,e,t=n.message){let i=(f,g)=>m(f,n.message,{...n,
hint:g}),s=ht.find(([,f])=>f.test(t));if(s)return i(s[0]);let r=/(?:Can't locate (\S+) in @INC|do "(\S+)" failed, '\.' is no longer in @INC)/.exec(t)?.slice(1).find(Boolean);if(r&&e.has(r))return i("d\
ot-in-inc");let o=r?.endsWith(".pm")?W(r):/Base class package "([\w:]+)" is empty/.exec(t)?.[1],a=e.has("cpanfile")&&["Build.PL","Makefile.PL"].find(f=>e.has(f)),l=a?` cpanfile's requirements count on\
ly as far as ${a} passes them on.`:"",c=n.file?.startsWith("xt/")?`Declare ${o} for the develop phase and set prereqs: develop, or list it in extra-modules.`:`Declare ${o} as a prerequisite, or correc\
t its name.${l}`;if(o)return{...i("module-not-found",c),module:o};let d=fe(t);return d?i(pt.test(d)?"no-compiler":"command-not-found"):n}var ve=6,Ne=/^\s*# (Looks like |Tests were run but|No tests run|Seeded srand|Did not follow plan|Subtest: )/;function Z(n,e){let t=L(n.stderr().filter(i=>!Ne.test(i)),ve);if(!t){let i=[];for(let{status:s,
number:r,text:o}of n.rows())Ne.test(o)||(i.push(s==="text"?o:`${s==="fail"?"not ":""}ok ${r} ${o}`.trim()),i.length>ve/2&&i.shift());t=L(i)}return t?["Its output ends:",e.plain(t,n.folder).replace(/^/gm,
"  ")]:[]}var wt="XCPU";function Pe(n,e,t,i){let s=i?.stop?.detail===wt?i.stop.stack:[],r=Y(s)?.place,o=r?["Run again and stopped, it stood:",...N(s)]:Z(n,t),a=i?.passed?["It passed when run again by itself, so\
 it is flaky, or waits for another test."]:[],l=[`${n.name} was still running at the time limit of ${e} s.`,...o,...a].join(`
`);return m("timeout",l,r??t.locate(n.name))}function xt({text:n},e){let[t=""]=n.trimStart().split(/[\d\n/\\]|[^ -~]/,1),i=e.stderr().slice(-500);return i.every(s=>/^\s*(#|$)/.test(s))||i.some(s=>s.includes(
t))}function Ae(n,e,t){let{stop:i,thrown:s}=t;if(n.code==="test-bailout"||n.code==="test-signal"!=(i?.kind==="signal")){let c=n.code==="test-bailout"&&!n.line&&Y(i?.stack??[])?.place;return c?{...n,...c}:
n}let r=i&&Y(i.stack)?.place;if(i?.kind==="signal"){let[c="",...d]=n.message.split(`
`);return r?{...n,...r,message:[c,...N(i.stack),...d].join(`
`)}:n}if(i){let c=i.stack.length===1&&e.planned!==void 0&&n.code==="test-plan";if(!r||c&&i.detail==="0")return n;let f=[`exit(${i.detail}) ended ${e.name} after ${C(e.counts.total,"assertion")}.`,...N(
i.stack),...Z(e,t.sources)].join(`
`);return m("test-exit",f,{...r,hint:"A test file must run to its end, and exit with 0."})}if(n.line&&H(n.message))return n;let o=s.findLast(({caught:c})=>!c),a=o&&(o.caught===!1||n.code==="test-died"&&
o===s.at(-1));if(!o||!a||!xt(o,e))return n;let l=X(o,t);return l.place?S(m("test-died",l.message,l.place),t.sources):n.line?n:{...n,message:l.message}}function Be(n,e){let t=e.thrown.find(r=>{let[o=""]=(r.
type?`${r.type}=`:e.sources.plain(r.text)).split(`
`);return o.length>2&&n.message.includes(o)&&r.stack.some(({place:a})=>a&&!O(a))});if(!t||n.code!=="perl-error"||H(n.message))return n;let{place:i,message:s}=X(t,e);return i?{...n,...i,message:s}:n}import st from"node:path";var bt=String.raw`:(?<gcc>\d+)(?::\d+)?`,kt=String.raw`\((?<msvc>\d+)(?:,\d+)?\) ?`,St=String.raw`(?:fatal )?(?<kind>error|note|warning)(?: (?<number>C\d+))?`,Ft=new RegExp(String.raw`^(?<file>\S.*?)(?:${bt}|${kt}): ${St}: (?<text>.*)`),
yt=/^(?:In file included|\s+) from (.+?):(\d+)[:,]/,Et=/.* in (\S.*?\.xs\w*|\S*typemap\w*), line (\d+)\s*$/,Tt=/^(?:Warning|Error): File '(.+?)' Line (\d+)/,$t="undefined reference to|multiple definit\
ion of|unresolved external symbol|duplicate symbol",Mt=new RegExp(String.raw`(?:${$t}|undefined symbol:) [\x60'‘"]?_?(\w+)|^\s+"_(\w+)", referenced from`),Lt=/cannot find -l|library (?:'\S+' )?not found|fatal error LNK1(?:181|104)/,
It=/^\w*make\[\d+\]: (Entering|Leaving) directory [`'‘](.*)['’]$/;function U(n){let{file:e="",gcc:t,msvc:i,kind:s,number:r,text:o=""}=Ft.exec(n)?.groups??{};return s?{file:e,line:Number(t??i),kind:s,
number:r,text:o}:void 0}function*ue(n){let e=[];for(let[t,i]of n.entries()){let[,s,r=""]=It.exec(i)??[];s==="Entering"?e.push(r):s?e.pop():yield{line:i,index:t,folder:e.at(-1)}}}function _e(n,e){let t=[],
i,s=(o="",a)=>e.locate(o,Number(a)||void 0,i);function r(o){for(let l of n.slice(o+1,o+40)){let c=U(l);if(c&&c.kind!=="note")break;let d=c&&s(c.file,c.line);if(d)return d}return n.slice(Math.max(0,o-10),
o).map(l=>yt.exec(l)).map(l=>l&&s(l[1],l[2])).findLast(Boolean)??void 0}for(let{line:o,index:a,folder:l}of ue(n)){if(t.length>=200)break;i=l;let c=U(o),f=(/^(Error|Could not|Can't|Code is not|Unterminated|Didn't)/.
test(o)||n[a-1]?.startsWith("The following C types")||/^ in /.test(o)?Et.exec(o):null)??Tt.exec(o),g=Mt.exec(o)?.slice(1).find(Boolean);if(c?.kind==="error"){let u=s(c.file,c.line),h=n.slice(a+1,a+3).
filter(p=>/^\s+\d* \|/.test(p));t.push(m("c-error",[u?c.text:o,...h].join(`
`),u??r(a)))}else if(f){let u=n.slice(Math.max(0,a-3),a).findLast(p=>p.startsWith("Could not find a typemap")),h=u||o.includes("typemap")?"Add the type to a typemap file, or correct its name.":void 0;
t.push(m("xs-error",u??o,{...s(f[1],f[2]),hint:h}))}else if(g){let[,u,h]=/([^\s:]+\.(?:xs|c|cc|cpp)):(\d+): /.exec(o.slice(0,600))??[];t.push(m("link-error",o,(u?s(u,h):void 0)??e.useInC(g)))}else Lt.
test(o)&&t.push(m("missing-c-library",o))}return R(t,o=>o.line?k(o):o.message)}var De={"(":")","[":"]","{":"}","<":">"},je=new Set("$@%&*"),Ot=/^(q[qwrx]?|[msy]|tr)$/,Rt=/^(split|grep|map|if|elsif|unless|while|until|when|for|foreach|and|x?or|not|return|ok|x)$/,Ct=/^(time|times|shift|pop|length|rand|wantarray|pi)$/,
vt=/^(else|continue|map|grep|sort|BEGIN|END|INIT|CHECK)$/,Nt=/[^\S\n]+|#.*/y,Pt=String.raw`[ \t]*(?<quote>["'\x60])(?<quoted>.*?)\k<quote>`,At=new RegExp(String.raw`<<(?<indented>~?)(?:${Pt}|\\?(?<bare>[A-Za-z_]\w*))`,
"y"),Bt=String.raw`(?:\$#|[$@])\$*(?:(?:\w|::)+|(?=\{))`,_t=String.raw`\$\^\w|\$[^\s\w{}]`,Dt=new RegExp(String.raw`${Bt}|${_t}|[%&*][A-Za-z_](?:\w|::)*`,"y"),jt=/\$#\*|[$@%&*]\*/y,Ut=String.raw`0x[\da-f_]+(?:\.[\da-f_]*)?p[+-]?\d+`,
qt=new RegExp(String.raw`(?:${Ut}|0[xob][\da-f_]+|v?\d[\d._]*(?:e[+-]?\d+)?)(?!\w)`,"iy"),Gt=/isn't\b|\w+(?:::\w*)*/y,Wt=/<<>>|<=>|\.\.\.?|->|=>|[=!][=~]|[<>]=|([&|/+\-~^<>])\1|[\s\S]/y,Kt=/#|\s*(?!=>)[^\w\s#,;)}]|,(?=\S)/y,
Ht=/(?:\s+(?:#.*\n)?)*(\S)/y,zt=/\(([\s$@%&*;\\[\]_+]*)\)/y,Yt=/<(\$?[\w:]*)>/y,Xt=/<([^<>=\n][^<>\n]{0,200})>/y,Zt=/(?:[ \t]+[\w:]+)?[ \t]*=[ \t]*\n/y,pe=class{constructor(e){this.source=e;for(this.skipPod();this.
at<e.length;)this.step()}source;tokens=[];at=0;line=1;spaced=!1;heredocs=[];blocks=[];closedBlock=!1;take(e){e.lastIndex=this.at;let t=e.exec(this.source);return t&&this.moveTo(e.lastIndex),t}takeInLine(e){
let t=this.at;if(e.lastIndex=t,!!e.test(this.source))return this.at=e.lastIndex,this.source.slice(t,this.at)}moveTo(e){for(;this.at<Math.min(e,this.source.length);this.at++)this.source[this.at]===`
`&&this.line++}before(e=1){let t=this.tokens[this.tokens.length-e];return t?t.quote?"":t.text:";"}skipLinesUntil(e){for(;this.at<this.source.length;)if(e(this.take(/([^\n]*)\n?/y)?.[1]??""))return}skipPod(){
for(;this.source[this.at]==="="&&/[A-Za-z]/.test(this.source[this.at+1]??"");)this.skipLinesUntil(e=>/^=cut\b/.test(e))}quoted(e){let t=De[e]??e,i=this.at,s=i;for(let r=1;s<this.source.length;s++){let o=this.
source[s];if(o===t&&--r===0)break;o==="\\"?s++:o===e&&e!==t&&r++}return this.moveTo(s+1),this.source.slice(i,s)}expectsTerm(){let{kind:e="symbol",text:t=";"}=this.tokens.at(-1)??{};if(e==="symbol"&&t===
"}")return this.closedBlock&&!this.source.startsWith("//",this.at);if(e==="symbol")return!/^([)\]]|\+\+|--)$/.test(t);if(e!=="word"||this.before(2)==="->")return!1;let i=this.spaced&&/[^\s=/\d]/.test(
this.source[this.at+1]??"");return Rt.test(t)||i&&/^[a-z_]+$/.test(t)&&!Ct.test(t)}step(){let{line:e}=this,t=this.source.charAt(this.at);if(t===`
`){this.moveTo(this.at+1);for(let{end:i,indented:s}of this.heredocs.splice(0))this.skipLinesUntil(r=>(s?r.trim():r)===i);this.skipPod(),this.spaced=!0}else if((t<=" "||t==="#")&&this.takeInLine(Nt))this.
spaced=!0;else{let{kind:i,text:s,quote:r,flags:o}=this.literal(t)??this.bare(t);i==="symbol"&&this.trackBraces(s),i==="word"&&(s==="__END__"||s==="__DATA__")?this.at=this.source.length:i==="word"&&s===
"format"&&/^[;{}]$/.test(this.before())&&this.take(Zt)?this.skipLinesUntil(a=>a.trimEnd()==="."):this.tokens.push({kind:i,text:s,line:e,spaced:this.spaced,quote:r,flags:o}),this.spaced=!1}}trackBraces(e){
if(e==="}"&&(this.closedBlock=this.blocks.pop()??!1),e!=="{")return;let t=this.before(),i=t===";"||t==="}"&&this.closedBlock;this.blocks.push(i||t===")"||vt.test(t)||this.before(2)==="sub")}literal(e){
if(e==="<")return this.angled();if(e==="("&&(this.before()==="sub"||this.before(2)==="sub"||this.before()==="prototype")){let i=this.take(zt)?.[1];return i===void 0?void 0:{kind:"prototype",text:i,quote:"\
("}}if(!"'\"`".includes(e)&&!(e==="/"&&this.expectsTerm()))return;this.at++;let t=this.quoted(e);return e==="/"?{kind:"pattern",text:t,quote:e,flags:this.take(/[a-z]*/y)?.[0]}:{kind:e==="`"?"command":
"string",text:t,quote:e}}angled(){let e=this.tokens.at(-1)?.kind==="number"?void 0:this.take(At)?.groups;if(e)return this.heredocs.push({end:e.quoted??e.bare??"",indented:e.indented==="~"}),{kind:"str\
ing",text:"",quote:`<<${e.indented}`};let t=(this.take(Yt)??(this.expectsTerm()?this.take(Xt):null))?.[1];return t===void 0?void 0:{kind:"pattern",text:t,quote:"<"}}bare(e){let t=je.has(e)&&this.before()===
"->",i=je.has(e)&&(t&&this.takeInLine(jt)||this.takeInLine(Dt));if(i)return{kind:"variable",text:i};let s=(e>="0"&&e<="9"||e==="v")&&this.takeInLine(qt);if(s)return{kind:"number",text:s};let r=this.takeInLine(
Gt);if(!r)return{kind:"symbol",text:this.takeInLine(Wt)??""};if(!Ot.test(r))return{kind:"word",text:r};let a=/^(->|sub|method)$/.test(this.before())||r==="s"&&this.source[this.at-2]==="-"?void 0:this.
take(Kt)?.[0].trim();if(!a)return{kind:"word",text:r};let l=this.quoted(a);return/^([sy]|tr)$/.test(r)&&this.quoted(De[a]?this.take(Ht)?.[1]??a:a),/^q[qwx]?$/.test(r)?{kind:r==="qx"?"command":"string",
text:l,quote:r}:{kind:"pattern",text:l,quote:r,flags:this.take(/[a-z]*/y)?.[0]}}},Ue=n=>new pe(n).tokens,ii=n=>n.flatMap(({kind:e,text:t})=>e==="string"||e==="word"?t.match(/[^\s,]+/g)??[]:[]);function si(n,e){
let t=s=>!s||s.kind==="symbol"&&(s.text===";"||s.text==="}"),i=e+1;for(;i<e+60&&!t(n[i]);)i++;return n.slice(e+1,i)}function Vt(n,e){let t=/^(\S+) did not return a true value/m.exec(n)?.[1],i=t&&(e.moduleFile(W(t))??e.locate(t)?.file??e.locate(`t/lib/${t}`)?.file);if(i)return{file:i,line:Ue(e.textOf(i)).at(-1)?.line}}
function A(n,e,t,i){let[s]=n.mentions,r=/undefined symbol: (?!Perl|PL_)(\w+)/.exec(n.message)?.[1],o=r?e.useInC(r):Vt(n.message,e);if(o)return o;for(let{file:a,line:l}of n.mentions){let c=e.locate(a,l,
i);if(!c)continue;let d=a===s?.file?void 0:e.moduleLoadedAt(c);return d&&s?e.useOf(s.file,d)??{file:d}:c}return s?e.useOf(s.file,t):e.whereSaid(n.message,t?.endsWith(".t")?void 0:t)}function qe(n,e,t){
let i=/\.PL$/.test(t)?void 0:/\b(?:at|on) line (\d+)\b|\bline (\d+):/i.exec(n)?.slice(1).find(Boolean);if(i)return{file:t,line:Number(i)};let s=n.replace(/ at \S+ line \d+.*|^\s.* called at .*/gm,""),
r=[...s.matchAll(/(?<!\w)['"`(]([^\s'"`()]{2,100})['"`)]/g)].map(([,d=""])=>d),o=s.match(/[\w.-]*\w(?:(?:\/|::)[\w.-]*\w)+|(?<=\b(?:property|license|key|option|plugin) )[\w-]+/gi)??[],a=[...s.matchAll(
/\[(\S+?)\]/g)].map(([d])=>d),l=o.flatMap(d=>/^lib\/(.*\.pm)$/.exec(d)?.[1]??[]).map(W),c=o.flatMap(d=>/^(?:Dist::Zilla::Plugin\w*|Software::License)::(.*)/.exec(d)?.[1]??[]);for(let d of[...r,...o,...l,
...c,...a]){let f=e.findText(new RegExp(`(?<![\\w/:])${M(d)}(?![\\w/:])`),[t]);if(f&&!/^(ExtUtils::MakeMaker|Module::Build)$/.test(d))return f}}import Qt from"node:os";var Jt=/\btests\s*(=>|,)|\bplan\b(?!\s*\(?\s*skip_all)|done_testing\s*\(?\s*[\d$]|\b1\.\.\d+\\n/,en=n=>Object.entries(Qt.constants.signals).find(([,e])=>e===n)?.[0]??`signal ${n}`;function tn({wait:n=0,
planned:e,counts:t},i){let s=o=>i.some(a=>o.test(a)),r=n>>8;return r===0?!1:s(/^# Looks like your test exited with/)?!0:r===254||s(/^# (Looks like you planned|Did not follow plan)/)?!1:e!==t.total||r!==
Math.min(t.failed,254)}function Ge({test:n,sources:e,home:t},i,s){let{name:r,counts:o,planned:a,wait:l=0,bailOut:c}=n,d=x=>t.file?e.findText(x,[t.file]):void 0,f=`after ${C(o.total,"assertion")}`,g=x=>[
x,...Z(n,e)].join(`
`);if(c!==void 0){let x=(c?d(new RegExp(M(c))):void 0)??d(/BAIL_OUT|bail_out|Bail out!/);return m("test-bailout",`${r} stopped all testing: ${c||"no reason given"}`,x??t)}if(l&127){let x=g(`${r} was k\
illed by ${en(l&127)} ${f}.`);return S(m("test-signal",x,t),e)}let u=l>>8,h=tn(n,i),p=h?v(s.map(x=>x.replace(/# (Tests were run but|Looks like you).*/,""))):void 0;if(p){let x=A(p,e,t.file,n.folder),y=e.
plain(p.message,n.folder),F=x?y:`${r} died ${f}: ${y}`;return S(m("test-died",F,x??t),e)}return a===void 0?m("test-plan",g(`${r} printed no plan, and ended with status ${u} ${f}.`),t):a!==o.total?m("t\
est-plan",g(`${r} planned ${C(a,"test")} but ran ${o.total}.`),d(Jt)??t):h?m("test-exit",g(`${r} exited with status ${u}, though it ran to its plan.`),t):n.tapErrors.length===0?void 0:m("test-plan",`${r}\
 printed bad TAP: ${n.tapErrors.join("; ")}`,{...t,hint:"Number the assertions in order, with one plan before or after them all."})}var nn=/^( *)# ?(.*)$/s,We=/^\s*(?:Failed test\b|Test \d+ got:)/,Ke=/^\s*(?:Looks like |Tests were run but|No tests run|Seeded srand|Subtest: |Failed \(TODO\) test)/;function sn(n){let e=/ at line (\d{1,9})/.
exec(n);if(!e)return I(n);let t=n.slice(0,e.index),i=Math.max(t.lastIndexOf("(")+1,t.includes(" in ")?t.lastIndexOf(" in ")+4:0);return[{file:t.slice(i),line:Number(e[1])}]}function B(n){let e=[],t,i;
for(let s of n){let[,r="",o]=nn.exec(s)??[];if(o===void 0||(r&&/^(Looks like you planned|No tests run|Tests were run but)/.test(o)&&(i=o),r.length>>2>(t?.depth??0)&&!i&&!We.test(o)&&!Ke.test(o)&&I(o).
length&&(i=o),We.test(o)?(t={depth:r.length>>2,lines:[],mentions:[],reason:i,subtests:[]},i=void 0,e.push(t)):(Ke.test(o)||r.length>>2!==t?.depth)&&(t=void 0),!t||t.lines.length>=60))continue;let c=/^\s*(at|in) .* line \d+\.?$/.
test(o)&&!/^\s*(at|in) .* line \d+\.?$/m.test(t.lines.join(`
`));(t.lines.length===0||c||o.startsWith("Caught exception in subtest"))&&t.mentions.unshift(...sn(` ${o}`)),t.lines.push(o)}return e}function q(n){let e=[],t=[];for(let[i,s]of n.entries()){let r=(n[i-
1]?.depth??0)>s.depth,o=/Failed test '(.*)'/.exec(s.lines[0]??"")?.[1];r||t.push(s);for(let a=i-1;o&&(n[a]?.depth??0)>s.depth;a--)n[a]?.subtests.unshift(o);s.depth>0||(e.push({outer:s,causes:t}),t=[])}
return t.length?[...e,{causes:t}]:e}function He({lines:n,reason:e="",subtests:t}){let i=n.findIndex(a=>/^\s*(at|in) .* line \d+\.?$/.test(a)),[s="",...r]=n.filter((a,l)=>l!==i),o=[s.trim(),...r,e].join(
`
`).trimEnd();return t.length?`${o}
In subtest ${t.join(" \u203A ")}`:o}var ze=20,me=String.raw`[^\s'"():]*\w`,on=new RegExp(String.raw`^\s*(?<file>(?:\w:)?${me})(?: \(|:)(?<line>\d+)[):]`),rn=new RegExp(String.raw`(?:\b(?:at|on|near|in) (?:'?(?<file>${me})'? )?|\()line:? (?<line>\d+)\b`,
"i"),an=/^\s*(got:|expected:|doesn't match|Structures begin|died:|expecting:|\+-+\+)/m;function Ye({lines:n},e,t){let[i="",...s]=n,r=s.filter(f=>!/^\s*(at|in) .* line \d+\.?$/.test(f));if(an.test(r.join(
`
`)))return[];let o=f=>e.plain(`${i.trim()}
${f.trim()}`,t),a=ln(r,e,o);if(a.length)return a;let c=(i.match(new RegExp(`(?:\\w:)?${me}`,"g"))??[]).find(f=>/[./\\]/.test(f)&&e.locate(f,void 0,t));if(!c)return[];let d=[i,...r].flatMap((f,g)=>{let{
file:u=c,line:h}=(on.exec(f)??rn.exec(f))?.groups??{},p=h&&e.locate(u,Number(h),t);return p?m("test-failed",o(g?f:""),p):[]});return R(d,k).slice(0,ze)}function ln(n,e,t){let i=n.findIndex(a=>/ naked subroutine|: couldn't find pod/.
test(a)),s=/(?:Coverage for )?([\w:]*\w)(?: is |: )/.exec(n[i]??"")?.[1],r=s&&e.moduleFile(s);if(!r)return[];let o=n.slice(i+1).flatMap(a=>/^\s+(\w+)$/.exec(a)?.[1]??[]);return o.length===0?[m("test-f\
ailed",t(n[i]??""),{file:r})]:o.slice(0,ze).map(a=>{let l=`${M(a)}\\b`,c=e.findText(new RegExp(`\\b(sub|method)\\s+${l}`),[r])??e.findText(new RegExp(`\\b${l}`),[r]);return m("test-failed",t(`${s}::${a}\
 has no POD.`),c??{file:r})})}function Xe(n,e,t){let i=n.flatMap((o,a)=>{let l=o.includes("error")?U(o):void 0,c=(n[a+1]??"").replace(/^\s*\d+ \|/,"").trim();return l?.kind==="error"&&/\.(xs|c|cpp)$/.test(l.file)&&c?{said:l,quoted:c}:
[]});if(i.length===0)return[];let s=[...t?[t]:[],...e.filesLike(/\.(p[lm]|c|cpp|h)$/)].map(o=>({file:o,text:e.textOf(o)})).filter(({file:o,text:a})=>/\bInline\b/.test(a)||!/\.(p[lm]|t)$/.test(o)),r=i.
slice(0,20).flatMap(({said:o,quoted:a})=>{for(let{file:l,text:c}of s){let d=ae(c,f=>f.trim()===a)??ae(c,f=>a.length>8&&f.includes(a));if(d)return S(m("c-error",o.text,{file:l,line:d}),e)}return[]});return R(
r,k)}var Ve=({stack:n})=>n[n.findIndex(({sub:e})=>e==="(eval)")+1],Qe=n=>{let e=Ve(n)?.place;return e!==void 0&&!O(e)};function Ze({after:n},e){return e.thrown.findLast(t=>{if(t.after!==n||t.caught===void 0)
return!1;let i=ce(t,e.thrown),s=i.stack.slice(0,i.stack.findIndex(({sub:a})=>a==="(eval)")+1),r=/^Can't locate \S+ in @INC/.test(i.text)&&Qe(t);return(i===t?s.some(({place:a})=>a):i.stack.some(({place:a})=>a))&&
!r})}function ge(n,e,t){let i=de(e,t).split(/\n| at \S+ line \d/,1)[0]??"";return i.length>2&&n.includes(i.slice(0,60))||e.type!==""&&n.includes(`${e.type}=`)}var ie=class{constructor(e){this.look=e;this.
unused=[...e.failures]}look;unused;explain(e,t){let{look:i}=this,s=this.take(e);if(!s)return[e];let r=cn(e,s),o=Ze(s,i);if(!o)return[r];let{place:a,message:l}=X(o,i),c=ge(r.message,o,i),d=c||ge(t,o,i)||
!Qe(o),f=c?r:{...r,message:`${r.message}
Before it, this was thrown and caught:
${l}`};if(!a||k(a)===k(r)||O(a)&&!c)return[f];let g=/^\s*(expect|doesn't match|found:)|\| *(CHECK|GOT)/im.test(r.message);if(c&&!g&&!Ve(o)?.place){let[h=""]=r.message.split(`
`),p=O(a)?"test-failed":"perl-error";return[S(m(p,`${l}
${h}`,a),i.sources)]}let u=d?"error":"notice";return[f,m("perl-error",`${l}
Then the assertion at ${k(r)} failed.`,{...a,level:u})]}take(e){let{look:t,unused:i}=this,s=({stack:l})=>l.some(({place:c})=>c&&k(c)===k(e)),r=({name:l})=>l!==""&&e.message.includes(l),o=l=>{let c=Ze(
l,t);return c!==void 0&&ge(e.message,c,t)},a=l=>s(l)&&r(l);for(let l of[c=>a(c)&&o(c),o,a,s,r]){let c=i.findIndex(l);if(c>=0)return i.splice(c,1)[0]}}};function cn(n,{stack:e,subtests:t}){let i=e.filter(
({place:c})=>c),s=n.line?n:i[0]?.place??n,r=i.findIndex(c=>c.place&&k(c.place)===k(s)),o=r>=0&&/^(?!.*::__ANON__)\w/.test(i[r]?.sub??"")&&i.length>r+1,l=[...t.some(c=>!n.message.includes(c))?[`In subt\
est ${t.join(" \u203A ")}`]:[],...o?N(i.slice(r)):[]];return{...n,file:s.file,line:s.line,message:[n.message,...l].join(`
`)}}function se(n,e,t){let i={test:n,sources:e,home:e.locate(n.name)??{}},s=n.stderr(),r=s.filter(b=>!/^\s*#/.test(b)),{assertions:o,unfinished:a,loadFailures:l,judged:c}=mn(i,s,t),d=[...o.values()].flat(),
f=Xe(s.map(b=>b.replace(/^# /,"")),e,i.home.file);if(f.length)return{assertions:o,others:f,causes:f,explainsAll:!0,isCertain:!0};let g=r.find(b=>fe(b)),[u]=d;u&&g&&Object.assign(u,S({...u,message:`${u.
message}
${g}`},e,g));let h=d.findIndex(b=>l.has(b)),p=h>=0||te(n)?void 0:Ge(i,s,r),w=p&&t?Ae(p,n,t):p,x=[...a,...w?[w]:[]],F=u&&h<0&&w?.code!=="test-died"&&!d.some(({code:b})=>b==="perl-error")?fn(r,i)??un(t,
i):void 0,E=d.filter((b,ct)=>h<0||ct<h||l.has(b)),T=[...F?[F]:[],...E,...x],$=b=>c.has(b)||b.line!==void 0&&(H(b.message)||!/^(test-|perl-error)/.test(b.code));return{assertions:o,others:x,causes:t?.passed?
T.map(b=>dn(b,t)):T,explainsAll:h>=0,isCertain:T.every($)}}function dn(n,{passed:e}){if(n.level!=="error")return n;let[t,i]=e==="again"?["unsteady-test","It passed when run again by itself, so it is f\
laky, or trips on another test."]:["fails-as-root","It fails only as root, and passed as an ordinary user."];return m(t,`${n.message}
${i}`,{...n,hint:void 0})}function fn(n,{sources:e,test:t}){let i=v(n),s=(i?.mentions??[]).map(({file:l,line:c})=>e.locate(l,c,t.folder)),r=s.find(Boolean);if(!i||!r?.line||O(r))return;let a=n.slice(-3).
some(l=>/compilation (aborted|errors)/.test(l))||!z(i.message)&&s.some(l=>/^(bin|scripts?)\//.test(l?.file??""))?"error":"notice";return S(m("perl-error",e.plain(i.message,t.folder),{...r,level:a}),e)}
function un(n,{test:e}){let t=n?.stderr.findIndex(i=>/^\s*#\s+Failed test/.test(i))??0;for(let i of n?.stderr.slice(Math.max(0,t-30),Math.max(0,t)).reverse()??[]){let[s]=/^\s/.test(i)?[]:I(i),r=s&&n?.
sources.locate(s.file,s.line,e.folder);if(!r?.line||O(r))continue;let o=n?.sources.plain(i.replace(/^(\[[^\]]*\] *)+/,""),e.folder)??"",a=z(o)?"notice":"error";return m("perl-error",`${o}
This was logged just before an assertion failed.`,{...r,level:a})}}function Je({lines:n,mentions:e},t,i,s){let r=n.findIndex((l,c)=>/^\s*Error: /.test(l)&&/Tried to (use|require)/.test(n[c-1]??"")),o=r<
0?void 0:v(n.slice(r).map(l=>l.replace(/^\s*Error: +/,"")));if(!o)return;let a=A(o,t,i.file,s)??A({...o,mentions:e},t,i.file,s)??i;return S(m("perl-error",t.plain(o.message,s),a),t)}function et(n,e,t,i){
let s=n.mentions.map(({file:r,line:o})=>e.locate(r,o,i)).find(Boolean)??t;return m("test-failed",e.plain(He(n),i),s)}function tt(n,e,t){return[Je(n,e,t)??et(n,e,t)]}function pn(n){let e=[],t;for(let i of n.
rows())i.status==="fail"&&e.length<_.failuresPerTestFile?(t=[],e.push({row:i,comments:t})):i.status!=="text"?t=void 0:t&&t.length<60&&/^(#| {2}\S)/.test(i.text)&&t.push(i.text);return e}function mn({test:n,
sources:e,home:t},i,s){let r=s&&new ie(s),[o,a]=[new Set,new Set],l=(w,x)=>r?.explain(w,x.join(`
`))??[w];function c(w,x=[]){let y=Je(w,e,t,n.folder);if(y){let E=s?Be(y,s):y;return o.add(E),[E]}let F=Ye(w,e,n.folder);for(let E of F)a.add(E);return F.length?F:l(et(w,e,t,n.folder),x)}function d({number:w,
text:x},y){let F=new RegExp(x?M(x):`not ok ${w}\\b`),E=t.file?e.findText(F,[t.file]):void 0,T=e.plain([`not ok ${w}${x&&` - ${x}`}`,...y].join(`
`),n.folder);return l(m("test-failed",T,E??t),y)}let f=q(B(i)),g=new Map,u=0;for(let{row:w,comments:x}of pn(n)){let y=$=>$?.lines.join(`
`).includes(w.text.split(/\\?#/)[0]?.trim()??""),F=f.slice(u,u+20).findIndex(({outer:$})=>y($)),E=F>=0||f.length===n.counts.failed?f[u+Math.max(F,0)]:void 0;E&&(u+=Math.max(F,0)+1);let T=(E?.causes??B(
x).slice(0,1)).slice(0,_.failuresPerTestFile);g.set(w.number,T.length?T.flatMap($=>c($,x)):d(w,x))}let h=f.at(-1),p=h&&!h.outer?h.causes.slice(0,10).flatMap(w=>c(w)):[];return{assertions:g,unfinished:p,
loadFailures:o,judged:a}}var gn=/^([^\s#]\S*?)\.{4,}(.*)$/,hn=/^(?<name>\S+\.t) +\d+ +(?<wait>\d+) +(?<total>\d+|\?\?) +(?:\d+|\?\?)/,wn=/^(.*?)(\S+\.t) \.{2,} /,xn=/^(?<name>\S+\.t) +\(Wstat: (?<wait>\d+).* Tests: (?<total>\d+) Failed: \d+\)/,
nt=/^([Dd]ubious|DIED\.|FAILED|\t(Test returned|Failed \d|after all)|Failed \d+\/\d+ |No subtests run|All \d+ subtests|Failed Test )/;function bn(n,e){let t=new Map,i=[];for(let s of n){let[,r="",o]=(e?
gn:wn).exec(s)??[];o!==void 0&&e?(i=[o],t.set(r.replace(/\.t$/,""),i)):o!==void 0?(t.set(o.replace(/\.t$/,""),[...i,r]),i=[]):nt.test(s)?i=[]:i.push(s)}return t}function oe(n){let e=n.some(s=>s.startsWith(
"Failed Test ")),t=n.map(s=>(e?hn:xn).exec(s)?.groups).filter(s=>s!==void 0),i=t.length?bn(n,e):void 0;return t.flatMap(({name:s="",wait:r,total:o})=>{let a=(i?.get(s.replace(/\.t$/,""))??[]).filter(u=>!nt.
test(u)),l=q(B(a)).filter(({outer:u})=>u).length,c=Array.from({length:l},(u,h)=>({status:"fail",number:h+1,text:""})),[,d,f]=/planned (\d+) tests? but (?:only )?ran (\d+)(?! extra)/.exec(a.join(`
`))??[],g=Number(f??o)||0;return!e&&r==="0"&&n.includes("Result: PASS")?[]:{name:s,folder:"",counts:{total:g,passed:Math.max(0,g-l),failed:l,skipped:0,todo:0},seconds:0,wait:Number(r),planned:d?Number(
d):g||void 0,tapErrors:r==="0"&&!l?["see the harness's summary"]:[],rows:()=>c,stderr:()=>a}})}var kn=new RegExp(`^(${j(String.raw`
    \w*make(\.exe)?(\[\d+\])?: (\*\*\*|Entering|Leaving|stopped)
    \*\*\* (\[.*\] )?Error code|Stop\.$
    NMAKE : fatal error U1077`)})`),Sn=/^(Checking (if|whether|for|prereq)|Looks good|Generating a |Writing (Makefile|MYMETA)|Creat(ed|ing new) )/,Fn=String.raw`"[^"]*perl[\d.]*(\.exe)?"|(\S*[\\/])?perl[\d.]*(\.exe)?`,
yn=new RegExp(String.raw`^(PERL\w+=\S+ )*(${Fn}) +["'\w./-]`);function he(n,e){let t=L(n.lines().slice(0,-1),5)||L(n.lines()),i=`${n.title} was stopped at the time limit of ${n.limit} s.`;return m("ti\
meout",t?`${i} It last printed:
${t}`:i,e)}function V(n,e,t,i){let s=i?e.locate(i):void 0;if(n.timedOut)return[he(n,s)];let r=n.lines(),o=t==="configure-failed"?[]:_e(r,e);if(o.length)return o.map(p=>S({...p,...p.file?{}:s},e));let a=oe(
r).flatMap(p=>se(p,e).causes);if(a.length)return a.slice(0,20).map(p=>({...p,message:`In the tests that ${n.title} runs: ${p.message}`}));let l=L(r,30),c=r.slice(r.findLastIndex(p=>yn.test(p))+1),d=v(
c.filter(p=>!kn.test(p)&&!Sn.test(p))),f=d?.mentions.slice(0,1).some(({file:p,line:w})=>e.locate(p,w)),u=d&&!f&&s?.file&&t==="configure-failed"&&qe(d.message,e,s.file)||d&&A(d,e,s?.file);if(d&&u){let p=m(
"perl-error",e.plain(d.message),u);return[S(p,e,`${d.message}
${l}`)]}let h=`${n.title} ${n.ending}.
${d?.mentions.length?d.message:L(r)}`;return[S(m(t,e.plain(h.trim()),s),e,l)]}var it=20,En=/^(implicit-function-declaration|implicit-int|int-conversion|incompatible-(function-)?pointer-types|return-mismatch)$/,Tn=new RegExp(`^(${j(`
    return-type|return-local-addr|return-stack-address
    uninitialized|array-bounds|stringop-overflow|use-after-free|free-nonheap-object
    format-security|format-insufficient-args|format-overflow
    div-by-zero|division-by-zero|nonnull|sizeof-pointer-memaccess|infinite-recursion`)})$`),$n=/(^|\/)(ppport\.h$|(vendor|third[-_]?party|deps|bundled)\/)/;function we(n,e){let t=[];for(let{line:i,folder:s}of ue(
n)){let r=U(i);if(r?.kind!=="warning")continue;let o=r.number==="C4013"?"implicit-function-declaration":/\[-W([\w-]+)=?\]$/.exec(i)?.[1]??"",a=En.test(o),l=(a||Tn.test(o))&&e.locate(r.file,r.line,s);if(!l||
!a&&$n.test(l.file??""))continue;let c=a?{}:{level:"notice",hint:"The compiler suspects undefined behaviour here."};t.push(m("c-warning",r.text,{...l,...c}))}return R(t,k).slice(0,it)}function ds(n,e){
let t=new Map;for(let i of n)for(let s of new Set(i.stderr())){let[r]=z(s)?I(s):[],o=r&&e.locate(r.file,r.line,i.folder);if(!o?.line)continue;let a=t.get(k(o)),l=o.file===i.name?void 0:[i.name];!a&&t.
size<it?t.set(k(o),m("perl-warning",e.plain(s,i.folder),{...o,seenIn:l})):l&&a?.seenIn&&a.seenIn.at(-1)!==i.name&&a.seenIn.push(i.name)}return[...t.values()]}var Mn=/^(LICENSE|SIGN|META_(ADD|MERGE)|MIN_PERL_VERSION|(CONFIGURE|BUILD|TEST)_REQUIRES|NO_(MY)?META|NO_PACKLIST|NO_PERLLOCAL|XSMULTI|XSBUILD|MAGICXS|PUREPERL_ONLY|EXTRA_META)$/;
function fs(n,e){let t=n.flatMap(i=>/^'(\w+)' is not a known MakeMaker parameter name/.exec(i)?.[1]??[]);return[...new Set(t)].flatMap(i=>{let s=e.findText(new RegExp(`(?<![\\w$])${M(i)}['"]?\\s*(=>|\\}\
\\s*=)`),["Makefile.PL"]);return!s||Mn.test(i)?[]:m("unknown-configure-key",`MakeMaker does not know ${i}, so its value has no effect.`,s)})}async function ks({builder:n,buildDir:e,sources:t},i,s,r=()=>!1){let{script:o,configure:a}=n;if(!o||!a)return{output:[],findings:[]};for(let w of["MYMETA.json","MYMETA.yml"])r(w)||Te(st.join(e.dir,w));
let l=st.join(e.dir,o.product),c=ee(l),d=await s.run(a(e,i.configureArgs,i.manPages)),f=d.lines(),g=!d.timedOut&&f.some(w=>/OS unsupported|No support for OS/i.test(w));if(d.ok&&ee(l)&&ee(l)!==c)return{
output:f,findings:[]};if(!d.ok&&!g)return{output:f,findings:V(d,t,"configure-failed",o.file)};let u=L(f),h=`${o.file} ${d.ending} and wrote no ${o.product}.${u&&` It said:
${u}`}`,p=t.findText(/os_unsupported|OS unsupported/,[o.file])??t.whereSaid(u,o.file)??t.locate(o.file);return{output:f,findings:[S(m("configure-declined",h,p),t)]}}async function Ss({builder:n,buildDir:e,
sources:t},{jobs:i},s){if(!n.build)return[];let[r,o]=[n.build(e,i),n.build(e,1)];n.prepare?.(e);let a=await s.run(r);if(a.ok)return we(a.lines(),t);let l=a.lines();return!a.timedOut&&r.args.length>o.args.
length&&(a=await s.run(o)),a.ok?[m("serial-build",`The build failed with ${i} jobs, and passed with one.`,t.locate("Makefile.PL")),...we([...l,...a.lines()],t)]:V(a,t,"build-failed",n.script?.file)}function xe(n,e,t){let i=new Map,s=n.flatMap(({outcome:r,files:o})=>{let a=[],l=r?.timedOut?o.filter(te):[];for(let c of l)a.push(Pe(c,r?.limit??0,e,t?.get(c)));r?.timedOut&&l.length===0&&a.push(he(r));
for(let c of o.filter(K)){let d=se(c,e,t?.get(c)),f=[...d.causes],g=a.length<_.failuresPerRun;g&&i.set(c,d);let u=c.counts.failed-d.assertions.size;u>0&&!d.explainsAll&&f.push(m("test-failed",`${C(u,"\
more assertion")} failed in ${c.name}.`,e.locate(c.name)));let h=f.map(p=>({...p,seenBy:c.name}));a.push(...g?h:h.slice(0,1))}return a.length||!r?a:Ln(r,e)});return{diagnoses:i,findings:On(s)}}function Ln(n,e){
let t=q(B(n.lines())).flatMap(({causes:i})=>i);return t.length===0?V(n,e,"test-failed"):t.slice(0,_.failuresPerRun).flatMap(i=>tt(i,e,{}))}function In({seenBy:n,...e}){let[t]=e.message.split(/\n| at \S+ line \d+/,
1),i=e.line&&/^(test-(died|exit|signal)|perl-error)$/.test(e.code);return e.code==="module-not-found"&&e.module?e.module:e.file===n?e.code==="test-died"&&e.line?`died ${t}`:void 0:n&&`${k(e)} ${i?"":t}`}
function On(n){let e=new Map;for(let i of n){let{seenBy:s,...r}=i,o=In(i)??r,a=e.get(o)??{item:r,tests:new Set};r.level==="error"&&a.item.level!=="error"&&(a.item=r),s&&s!==a.item.file&&a.tests.add(s),
e.set(o,a)}return[...e.values()].sort((i,s)=>s.tests.size-i.tests.size).map(({item:i,tests:s})=>s.size?{...i,seenIn:[...s]}:i)}import at from"node:fs";import lt from"node:path";import Rn from"node:fs";import G from"node:path";var be=()=>({total:0,passed:0,failed:0,skipped:0,todo:0}),Cn={pass:"passed",fail:"failed",skip:"skipped",todo:"todo"};function ke(n){let e=be();for(let{status:t}of n)t==="text"||t==="skip-all"||(e.total++,
e[Cn[t]]++);return e}function*vn(n){if(re(n))for(let e of D(n)){let[t,i,s]=ne(e);s!==void 0&&(yield{status:t,number:Number(i),text:t==="text"?s:s.replace(/^-\s*/,"")})}}function Nn(n){let e={libs:[],switches:[],
env:{}};for(let t of ye(n).split(`
`)){let[i,s="",r=""]=ne(t);i==="env"?e.env[s]=r:i&&e[i==="lib"?"libs":"switches"].push(s)}return e}var Pn=n=>Rn.statSync(n,{throwIfNoEntry:!1})?.mtimeMs??0;function Se(n,e){let t=G.join(n,"events"),i=Q(
e)??e,s=new Map;for(let r of re(t)?D(t):[]){let[o,a="",...l]=ne(r),c=s.get(a);if(o==="start"){let[d=e,f="",g]=l,u=Number(g)*1e3,h=G.resolve(Q(d)??d,f),p=()=>vn(G.join(n,`${a}.out`));s.set(a,{name:J(i,
h)??J(e,h)??f,folder:J(i,Q(d)??d)??"",counts:ke(p()),seconds:0,started:u,lastHeard:()=>(Math.max(u,...["out","err"].map(w=>Pn(G.join(n,`${a}.${w}`))))-u)/1e3,setup:()=>Nn(G.join(n,`${a.split("-")[0]}.\
setup`)),tapErrors:[],rows:p,stderr:()=>Oe(G.join(n,`${a}.err`))})}else if(c&&o==="bail")c.bailOut=l[0];else if(c){let[d,f,g,...u]=l;Object.assign(c,{wait:Number(d),planned:f?Number(f):void 0,seconds:Number(
g),tapErrors:u})}}return[...s.values()]}var Fe=/perl.* "?-Iblib[\\/]arch"? +test\.pl\s*$/i;function*An(n){let e=!1;for(let t of D(n))e&&!/^\w*make(\.exe)?(\[\d+\])?: /.test(t)&&(yield t),e||=Fe.test(t)}function*ot(n){let e=0;for(let t of An(
n)){let[,i,s]=/^(not )?ok\b *\d* *(?:- *)?(.*)$/.exec(t)??[];s===void 0?yield{status:"text",number:0,text:t}:/(?<!\\)# *TODO/i.test(s)?yield{status:"todo",number:++e,text:s}:yield{status:i?"fail":/(?<!\\)# *SKIP/i.
test(s)?"skip":"pass",number:++e,text:s}}}function rt(n){let e=!1,t;for(let o of D(n.logFile)){let a=e?/^1\.\.(\d+)/.exec(o):null;a&&(t??=Number(a[1])),e||=Fe.test(o)}if(!e)return;let i=n.lines(),s=ke(
ot(n.logFile)),r=n.ok?0:Number(/Error (?:code )?(\d+)/.exec(i.slice(-5).join(`
`))?.[1]??255);return{name:"test.pl",folder:"",counts:s,seconds:0,wait:n.timedOut?void 0:r<<8,planned:t??s.total,tapErrors:t===void 0||t===s.total?[]:["Bad plan"],rows:()=>ot(n.logFile),stderr:()=>Bn(
i)}}function Bn(n){let e=n.slice(n.findLastIndex(i=>Fe.test(i))+1).filter(i=>!/^((not )?ok\b|1\.\.\d|\w*make.{0,8}: )/.test(i)),t=e.findLastIndex(i=>/^\s*#| line \d+/.test(i));return t<0?e:e.slice(0,t+
1)}function Js({ok:n,files:e,observed:t},i){let s=e.filter(r=>r.name===i);return s.length?!s.some(Le):!t&&(n||e.length>0)}function _n({env:n,platform:e},t,i){let s=(n.HARNESS_OPTIONS??"").split(":").filter(
r=>r&&!/^-?j\d*$/.test(r));return{...n,HARNESS_OPTIONS:[...s,...i>1?[`j${i}`]:[]].join(":")||void 0,HARNESS_SUBCLASS:"DistBuild::Harness",DIST_BUILD_SUBCLASS:n.HARNESS_SUBCLASS,DIST_BUILD_RECORDS:t,DIST_BUILD_HELPERS:le,
PERL5LIB:Me([...$e(n.PERL5LIB,e),le],e)}}async function eo(n,e,t,i){let s=Date.now(),r={files:0,...be()},o=[],a=[],l=!0,c=g=>Ie(g,n.files,n.jobs);for(let g of[n.target,n.files.length?c:void 0]){if(!g)
continue;let u=at.mkdtempSync(lt.join(e.scratch,"tests-")),h=g({...e,env:_n(e,u,n.jobs)}),p=await t.run(n.wrap?.(h)??h).catch(T=>{let $=t.settings.signal.aborted?Se(u,e.dir).filter(K):[],{findings:b}=xe(
[...a,{files:$}],i);throw b.length?new Ee(b):T}),w=Se(u,e.dir),x=at.existsSync(lt.join(e.dir,"test.pl"))?rt(p):void 0,y=x?[...w,x]:w;for(let T of y){r.files++;for(let $ of Object.keys(T.counts))r[$]+=
T.counts[$]}let F=w.length===0&&Dn(r,p),E=F?[...oe(p.lines()),...y]:y;if(l&&=!F,o.push(...E),!(p.ok&&!E.some(K))&&(a.push({outcome:p,files:E}),p.timedOut))break}let d=(Date.now()-s)/1e3,f=xe(a,i);return{
ok:a.length===0,files:o,counts:r,failures:a,observed:l,env:e.env,started:s,seconds:d,...f}}function Dn(n,e){let t=e.lines().slice(-200).join(`
`),[,i,s]=/^Files=(\d+), Tests=(\d+)/m.exec(t)??/^Failed \d+\/(\d+) test scripts.* \d+\/(\d+) subtests/m.exec(t)??[];if(!i)return!1;let r=Number(/(\d+)\/\d+ subtests failed/.exec(t)?.[1]??0);return n.
files+=Number(i),n.total+=Number(s),n.failed+=r,n.passed+=Number(s)-r,!0}export{be as a,Ue as b,ii as c,si as d,gt as e,S as f,Y as g,X as h,wt as i,se as j,he as k,V as l,ds as m,fs as n,ks as o,Ss as p,xe as q,Js as r,eo as s};
