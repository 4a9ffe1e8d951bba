import {
  Autocomplete,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Menu,
  MenuItem,
  Select,
  TextField,
} from '@mui/material';
import { useState } from 'react';
import { choose, FRUITS, show, Text } from './shared.jsx';

const marked = { 'data-layer': '' };

show(
  {
    dialog() {
      const [isOpen, setOpen] = useState(false);
      return (
        <>
          <Button onClick={() => setOpen(true)}>Open</Button>
          <Dialog open={isOpen} slotProps={{ paper: marked }}>
            <DialogTitle>Booking</DialogTitle>
            <DialogContent>
              <Text />
            </DialogContent>
            <DialogActions>
              <Button onClick={() => setOpen(!choose())}>Last</Button>
            </DialogActions>
          </Dialog>
        </>
      );
    },
    select: () => (
      <Select
        defaultValue=""
        displayEmpty
        renderValue={() => 'Open'}
        onChange={choose}
        MenuProps={{ slotProps: { paper: marked } }}
      >
        {FRUITS.map((name) => (
          <MenuItem key={name} value={name}>
            {name}
          </MenuItem>
        ))}
      </Select>
    ),
    autocomplete: () => (
      <Autocomplete
        options={FRUITS}
        onChange={choose}
        slotProps={{ paper: marked }}
        renderInput={(props) => <TextField {...props} placeholder="Open" />}
      />
    ),
    menu() {
      const [anchor, setAnchor] = useState(null);
      return (
        <>
          <Button aria-haspopup="true" onClick={(event) => setAnchor(event.currentTarget)}>
            Open
          </Button>
          <Menu open={!!anchor} anchorEl={anchor} slotProps={{ paper: marked }}>
            {FRUITS.map((name) => (
              <MenuItem key={name} onClick={() => choose() && setAnchor(null)}>
                {name}
              </MenuItem>
            ))}
          </Menu>
        </>
      );
    },
  },
  // At this size of screen, 40vh hides a little on an ordinary page too.
  { autocomplete: { mayHide: 20 } },
);
