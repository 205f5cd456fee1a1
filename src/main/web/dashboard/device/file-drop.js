import { h } from '../../client/dom.js';

/** @param {DragEvent} event */
function carriesFiles(event) {
  return event.dataTransfer?.types.includes('Files') ?? false;
}

/** A browser would open a file that misses its target, in place of the page. */
export function ignoreStrayFiles() {
  const ignore = (/** @type {DragEvent} */ event) => {
    if (event.dataTransfer && carriesFiles(event) && !event.defaultPrevented) {
      event.preventDefault();
      event.dataTransfer.dropEffect = 'none';
    }
  };
  addEventListener('dragover', ignore);
  addEventListener('drop', ignore);
}

/**
 * A place to drop files, which is also the button that opens the file chooser.
 * @param {string} label
 * @param {(files: File[]) => void} onFiles
 */
export function fileTarget(label, onFiles) {
  const chooser = h('input', { type: 'file', hidden: true });
  const button = h('button', { className: 'drop', onclick: () => chooser.click() }, label);
  chooser.onchange = () => {
    const files = [...(chooser.files ?? [])];
    // Otherwise the same file could not be chosen twice.
    chooser.value = '';
    onFiles(files);
  };
  button.ondragover = (event) => {
    if (carriesFiles(event)) {
      event.preventDefault();
      button.classList.add('active');
    }
  };
  button.ondragleave = () => button.classList.remove('active');
  button.ondrop = (event) => {
    event.preventDefault();
    button.classList.remove('active');
    onFiles([...(event.dataTransfer?.files ?? [])]);
  };
  return { button, element: h('div', {}, button, chooser) };
}
