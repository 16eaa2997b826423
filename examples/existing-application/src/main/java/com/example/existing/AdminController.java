package com.example.existing;

import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;

@Controller
class AdminController {

	private final EmployeeService employees;

	AdminController(EmployeeService employees) {
		this.employees = employees;
	}

	@GetMapping("/admin/users")
	String users(Model model) {
		model.addAttribute("employees", this.employees.findAll());
		return "users";
	}

	@PreAuthorize("!#username.equalsIgnoreCase(authentication.name)")
	@PostMapping("/admin/users/{username}/disable")
	String disable(@PathVariable String username) {
		this.employees.disable(username);
		return "redirect:/admin/users";
	}

}
