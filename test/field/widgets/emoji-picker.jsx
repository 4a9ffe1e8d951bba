import EmojiPicker from 'emoji-picker-react';
import { useState } from 'react';
import { choose, show } from './shared.jsx';

function Composer() {
  const [isOpen, setOpen] = useState(false);
  return (
    <div style={{ position: 'relative' }}>
      <button onClick={() => setOpen(true)}>Open</button>
      {isOpen && (
        <div style={{ position: 'absolute', bottom: '100%' }}>
          <EmojiPicker emojiStyle="native" height={340} onEmojiClick={() => setOpen(!choose())} />
        </div>
      )}
    </div>
  );
}

show(
  { picker: Composer },
  {
    picker: {
      layer: '.EmojiPickerReact',
      last: '.epr-body button[aria-label*="grinning face"] >> nth=0',
      scrolls: true,
    },
  },
);
