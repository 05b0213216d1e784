import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import { render } from 'preact';
import { App } from './App';
import './styles/base.css';
import './styles/input.css';
import './styles/stages.css';
import './styles/configure.css';
import './styles/faulttree.css';
import './styles/models.css';

render(<App />, document.getElementById('page') ?? document.body);
