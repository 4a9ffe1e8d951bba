/** SHOTS=folder keeps a picture of each look. */
export const shoot = (page, name) => process.env.SHOTS && page.screenshot({ path: `${process.env.SHOTS}/${name}.png` });
