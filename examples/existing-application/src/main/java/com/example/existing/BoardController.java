package com.example.existing;

import org.springframework.http.HttpStatus;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.server.ResponseStatusException;

@Controller
class BoardController {

	private static final int MAX_LENGTH = 200;

	private final NoticeRepository notices;

	BoardController(NoticeRepository notices) {
		this.notices = notices;
	}

	@GetMapping("/")
	String home() {
		return "home";
	}

	@GetMapping("/board")
	String board(Model model) {
		model.addAttribute("notices", this.notices.findAll());
		return "board";
	}

	@PostMapping("/board")
	String post(@AuthenticationPrincipal Employee author, @RequestParam String text) {
		if (text.isBlank() || text.length() > MAX_LENGTH) {
			throw new ResponseStatusException(HttpStatus.BAD_REQUEST);
		}
		this.notices.add(author.getUsername(), text);
		return "redirect:/board";
	}

	@PreAuthorize("hasRole('ADMIN')")
	@PostMapping("/board/{id}/remove")
	String remove(@PathVariable long id) {
		this.notices.remove(id);
		return "redirect:/board";
	}

}
