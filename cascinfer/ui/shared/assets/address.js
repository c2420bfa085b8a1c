// st.query_params would add an entry to the browser's history for every move of a slider.

export default function ({ data }) {
  history.replaceState(history.state, "", location.pathname + data);
}
