//! The speeds as an SVG bar chart, one panel for each input.

use crate::measure::speed::Speeds;

const LABEL_WIDTH: f64 = 250.0;
const BAR_WIDTH: f64 = 400.0;
const ROW: usize = 20;

pub fn draw(all: &[Speeds]) -> String {
    let fastest =
        all.iter().flat_map(|speeds| &speeds.rates).map(|&(_, rate)| rate).fold(0.0, f64::max);
    let (mut body, mut y) = (String::new(), 2 * ROW);
    for speeds in all.iter().filter(|speeds| speeds.is_records) {
        y += ROW / 2;
        body += &format!(
            "<text x=\"10\" y=\"{}\" font-weight=\"bold\">{}</text>\n",
            y + 13,
            speeds.input
        );
        for (job, rate) in speeds.rates.iter().filter(|(job, _)| !job.is_writing()) {
            y += ROW;
            let (width, colour) =
                (BAR_WIDTH * rate / fastest, if job.is_ours() { "#c2410c" } else { "#94a3b8" });
            body += &format!(
                "<text x=\"{}\" y=\"{text}\" text-anchor=\"end\">{}</text>\
                 <rect x=\"{LABEL_WIDTH}\" y=\"{y}\" width=\"{width:.0}\" height=\"16\" fill=\"{colour}\"/>\
                 <text x=\"{:.0}\" y=\"{text}\">{rate:.0}</text>\n",
                LABEL_WIDTH - 8.0,
                job.name(),
                LABEL_WIDTH + width + 6.0,
                text = y + 13,
            );
        }
        y += ROW;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"720\" height=\"{}\" font-family=\"sans-serif\" font-size=\"13\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n\
         <text x=\"10\" y=\"26\" font-size=\"15\">Reading, in MB/s on one thread. Only dtd-xml validates.</text>\n{body}</svg>\n",
        y + ROW / 2
    )
}
