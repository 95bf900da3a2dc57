import{createRequire as __createRequire}from"node:module";const require=__createRequire(import.meta.url);
import{c as p}from"./chunk-TEW7RLC5.js";import{s as o}from"./chunk-H7F6YDSL.js";var a=(e,t)=>o("release-setup",e,{hint:t}),h=({hostname:e})=>/^(localhost|127(\.\d+){3}|\[::1\])$/.test(e),c=e=>e.protocol==="https:"||e.protocol==="http:"&&h(e);function u(e,t){if(URL.canParse(t)&&c(
new URL(t))&&!new URL(t).username)return t.replace(/\/+$/,"");throw a(`${e} is ${t}, and credentials are sent over https only.`,"Use an https: URL with no login in it.")}function g(e,t){if(/^[!-~]+$/.
test(t))return t;throw a(`${e} holds a space or a character that no token has.`,"Store the secret again, with nothing around it.")}function d({githubToken:e},t,s){if(!e)throw a("release: github needs \
github-token.","Leave the input at its default, or set GITHUB_TOKEN in a terminal.");let n=t.GITHUB_REPOSITORY??"";if(!/^[\w.-]+\/[\w.-]+$/.test(n))throw a("release: github needs to know the repositor\
y.","Set GITHUB_REPOSITORY to owner/name.");return{api:u("GITHUB_API_URL",t.GITHUB_API_URL||"https://api.github.com"),repository:n,token:g("github-token",e),commit:s}}function f({pauseToken:e,pauseUser:t,
pausePassword:s,pauseUrl:n}){let r=u("pause-url",n);if(e)return{url:r,user:/^([\w-]{1,20}):/.exec(e)?.[1]?.toUpperCase(),token:g("pause-token",e)};if(t&&s)return{url:r,user:t.toUpperCase(),password:s};
throw a("release: pause needs pause-token, or both pause-user and pause-password.","Pass them from secrets; one that is not set arrives empty. In a terminal, set PAUSE_TOKEN, or PAUSE_USER and PAUSE_P\
ASSWORD.")}async function R(e,t,s){let n=async(...l)=>(await p(l,e,t,s))?.trim(),r=(await n("tag","--points-at","HEAD"))?.split(`
`).filter(Boolean)??[];if(r.length===0)return{tags:r};let i=!!await n("status","--porcelain","--untracked-files=no");return{tags:r,isEdited:i,commit:await n("rev-parse","HEAD")}}function T({test:e,tests:t,
distcheck:s}){if(!(e&&t.length===0&&s==="true"))throw a("A release needs all the tests and the full distcheck.","Leave test, tests and distcheck at their defaults in the job that releases.")}function U(e,{
tags:t,commit:s,isEdited:n},r){if(!(e.release.length===0||t.length===0)){if(n)throw a(`The checkout has changes that are not in the tag ${t[0]}.`,"Commit them and tag again, or stash them.");return{tags:t,
github:e.release.includes("github")?d(e,r,s):void 0,pause:e.release.includes("pause")?f(e):void 0}}}export{h as a,c as b,R as c,T as d,U as e};
