package dev.authstarter.mfa.internal;

import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;
import io.nayuki.qrcodegen.QrCode;

/**
 * Renders QR codes as SVG on the server, so that the secret goes to no third party and no
 * script is needed.
 */
final class QrCodes implements PageCustomizer {

	/** The quiet zone that scanners need, in modules. */
	private static final int MARGIN = 4;

	@Override
	public void customize(PageContext page) {
		page.model().putIfAbsent("qr", this);
	}

	public Drawing draw(String text) {
		QrCode code = QrCode.encodeText(text, QrCode.Ecc.MEDIUM);
		StringBuilder path = new StringBuilder();
		for (int y = 0; y < code.size; y++) {
			for (int x = 0; x < code.size; x++) {
				if (code.getModule(x, y)) {
					path.append('M').append(x + MARGIN).append(' ').append(y + MARGIN).append("h1v1h-1z");
				}
			}
		}
		return new Drawing(code.size + 2 * MARGIN, path.toString());
	}

	public record Drawing(int size, String path) {
	}

}
