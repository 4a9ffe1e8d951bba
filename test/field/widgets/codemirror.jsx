import { autocompletion, completeFromList } from '@codemirror/autocomplete';
import { EditorView, minimalSetup } from 'codemirror';
import { show } from './shared.jsx';

const override = [completeFromList(['apple', 'apricot', 'almond', 'avocado', 'anise', 'arugula'])];
new EditorView({ extensions: [minimalSetup, autocompletion({ override })], parent: show({ editor: '' }) });
