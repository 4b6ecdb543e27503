const fs = require('node:fs');
const path = require('node:path');

const escape = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
const namesIn = (folder, extension) =>
  fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith(extension)) : [];

module.exports = function build({ pages, outDir, title, lang, clean, plugins }) {
  const sources = namesIn(pages, '.txt');
  if (sources.length === 0) throw new Error(`${pages} has no .txt pages. Run: press init`);
  for (const name of clean ? namesIn(outDir, '.html') : []) fs.rmSync(path.join(outDir, name));
  fs.mkdirSync(outDir, { recursive: true });
  for (const name of sources) {
    const page = path.basename(name, '.txt');
    const body = escape(fs.readFileSync(path.join(pages, name), 'utf8'));
    const plain = `<!doctype html>\n<html lang="${lang}">\n<title>${escape(title.replaceAll('${page}', page))}</title>\n<p>${body.trim()}</p>\n`;
    const output = path.join(outDir, `${page}.html`);
    fs.writeFileSync(
      output,
      plugins.reduce((html, plugin) => plugin.transform(html, page), plain),
    );
    console.log(`wrote ${path.relative('.', output)}`);
  }
};
