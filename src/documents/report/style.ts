/** The report's stylesheet. On a narrow screen, each row of the table becomes a list of labelled figures. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --line: #8886;
  --mark: #e9a21b2e;
}
body {
  max-width: 62rem;
  margin: 0 auto;
  padding: 1rem;
  font:
    1rem / 1.45 system-ui,
    sans-serif;
  overflow-wrap: anywhere;
}
h1,
h2 {
  font-family: Georgia, serif;
  margin-bottom: 0.3rem;
}
h3,
p,
ul {
  margin: 0.3rem 0;
}
section {
  border-top: 2px solid var(--line);
  margin-top: 2rem;
}
.scroll {
  overflow-x: auto;
}
table {
  border-collapse: collapse;
  width: 100%;
  overflow-wrap: normal;
}
th,
td {
  padding: 0.35rem 0.6rem;
  border-bottom: 1px solid var(--line);
  text-align: right;
}
:is(th, td):first-child {
  text-align: left;
}
svg {
  display: block;
  width: auto;
  height: auto;
  max-width: 100%;
  max-height: 36rem;
  margin: 0.6rem 0;
  border-radius: 0.5rem;
  background: #777;
}
nav {
  display: flex;
  flex-wrap: wrap;
  gap: 0.2rem 0.9rem;
}
h2 > a {
  font:
    0.875rem system-ui,
    sans-serif;
}
.moves {
  columns: 19rem;
}
article {
  display: inline-block;
  box-sizing: border-box;
  width: 100%;
  margin: 0.35rem 0;
  padding: 0 0.6rem;
  border-left: 0.3rem solid;
  box-shadow: -1px 0 var(--line);
}
article > * {
  margin: 0;
  font-size: 1rem;
}
ul {
  padding-left: 1.2rem;
}
li {
  margin: 0.4rem 0;
  break-inside: avoid;
}
li > p {
  margin: 0;
}
h2,
h3 {
  break-after: avoid;
}
.speech {
  font-style: italic;
}
.text,
.move,
del,
ins {
  white-space: pre-wrap;
}
.move {
  font-weight: 700;
}
.small {
  font-size: 0.875rem;
  font-weight: 400;
  opacity: 0.8;
}
.mark {
  padding: 0.4rem 0.6rem;
  border-radius: 0.4rem;
  background: var(--mark);
}
del,
ins {
  display: block;
  padding: 0 0.4rem;
  text-decoration: none;
}
del {
  background: #e5484d2e;
}
ins {
  background: #30a46c2e;
}
del::before {
  content: "− ";
}
ins::before {
  content: "+ ";
}
summary {
  cursor: pointer;
  font-size: 0.875rem;
}
@media print {
  :root {
    color-scheme: light;
    font-size: 9pt;
    print-color-adjust: exact;
  }
  section {
    break-before: page;
    margin: 0;
    border: 0;
  }
  svg {
    max-height: 10cm;
  }
  .moves {
    columns: 3;
  }
  a {
    color: inherit;
    text-decoration: none;
  }
  nav,
  h2 > a,
  .contents,
  details:not([open]) {
    display: none;
  }
}
@media screen and (max-width: 36rem) {
  tr:first-child {
    display: none;
  }
  tr,
  th {
    display: block;
  }
  tr {
    padding: 0.4rem 0;
    border-bottom: 1px solid var(--line);
  }
  th,
  td {
    border: 0;
    padding: 0 0.8rem 0 0;
  }
  td {
    display: inline-block;
  }
  td::before {
    content: attr(data-label) ": ";
    opacity: 0.8;
  }
}
`;
